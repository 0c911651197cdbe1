#include "commission/lss-rig.h"

#include "protocol/frame-script.h"
#include "sim/station.h"

/* Stands between a device and the wire. */
typedef struct {
    NtLssRig *rig;
    NtStation device;
    const NtFrameSink *wire;
    NtSimDevice *sim;
    GArray *late;
    gboolean is_at_last_question;
    gboolean is_found;
} Meddler;

static void pass_on(const NtFrame *frame, gpointer data)
{
    Meddler *self = data;
    NtLssRig *rig = self->rig;
    gboolean is_lss = frame->id == NT_LSS_REPLY_ID;

    if (is_lss && frame->data[0] == rig->lost_answer)
        return;
    self->is_found |= is_lss && self->is_at_last_question;
    if (is_lss && ++rig->n_answers >= rig->first_late && rig->n_late > 0 &&
        (rig->only_late == NULL || rig->only_late == self->sim)) {
        NtFrame late = *frame;
        late.time_us += rig->delay_ms * NT_MS;
        g_array_append_val(self->late, late);
        rig->n_late--;
        return;
    }
    self->wire->send(frame, self->wire->data);
}

static void meddler_receive(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    Meddler *self = data;
    guint8 command = frame->id == NT_LSS_REQUEST_ID ? frame->data[0] : 0;

    self->wire = sink;
    self->is_at_last_question = command == 0x51 && frame->data[6] == 3 && frame->data[7] == 0;
    self->is_found &= command != 0x04;
    if (command == 0x51 && self->is_found && self->rig->agrees_when_found) {
        NtFrame yes = nt_script_frame("7E4#4F00000000000000", frame->time_us);
        pass_on(&yes, self);
    } else if (command == 0 || command != self->rig->lost_request) {
        self->device.receive(self->device.data, frame, &(NtFrameSink){pass_on, self});
    }
}

static gint64 meddler_advance(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    Meddler *self = data;

    self->wire = sink;
    gint64 next_us = self->device.advance(self->device.data, now_us, &(NtFrameSink){pass_on, self});
    while (self->late->len > 0) {
        const NtFrame *first = &g_array_index(self->late, NtFrame, 0);

        if (first->time_us > now_us)
            return MIN(next_us, first->time_us);
        sink->send(first, sink->data);
        g_array_remove_index(self->late, 0);
    }
    return next_us;
}

static void meddler_free(gpointer data)
{
    Meddler *self = data;

    self->device.destroy(self->device.data);
    g_array_unref(self->late);
    g_free(self);
}

static void attach(NtLssRig *rig, NtSimDevice *device)
{
    Meddler *self = g_new0(Meddler, 1);

    self->rig = rig;
    self->sim = device;
    self->device = nt_sim_device_connect(device, rig->bus, nt_local_bus_rouse);
    self->late = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    nt_local_bus_attach(rig->bus,
                        &(NtStation){meddler_receive, meddler_advance, meddler_free, self});
}

static void on_batch(const NtBatch *batch, gpointer data)
{
    NtLssRig *self = data;

    g_array_append_vals(self->frames, batch->frames, batch->n_frames);
    nt_monitor_feed(self->monitor, batch->frames, batch->n_frames);
    nt_monitor_set_bus_status(self->monitor, &batch->status, batch->now_us);
    nt_monitor_advance(self->monitor, batch->now_us);
}

static void note(NtLssRig *self, const char *text)
{
    g_string_append_printf(self->told, "%s\n", text);
    if (self->cancel_at != NULL && strstr(text, self->cancel_at) != NULL)
        g_cancellable_cancel(self->cancellable);
}

static void on_progress(const NtProgress *progress, gpointer data)
{
    ck_assert(progress->total == 0 || progress->done < progress->total);
    note(data, progress->text);
}

static void on_pause(const NtLssPause *pause, gpointer data)
{
    note(data, pause->command);
}

NtLssRig *nt_lss_rig_new_on(const char *bus_name, guint32 bit_rate, const char *devices)
{
    NtLssRig *self = g_new0(NtLssRig, 1);
    g_autoptr(GString) name = g_string_new(NT_SIM_BUS_PREFIX);
    g_autoptr(GError) error = NULL;

    g_string_append(name, devices);
    g_string_replace(name, "valve", NT_TEST_VALVE_EDS, 0);
    self->network = nt_sim_network_new(name->str, &error);
    nt_assert_no_error(error);
    self->bus = nt_local_bus_new(bus_name, bit_rate, NT_CLOCK_VIRTUAL);
    for (guint i = 0; i < nt_sim_network_get_n_devices(self->network); i++)
        attach(self, nt_lss_rig_get_device(self, i));

    self->monitor = nt_monitor_new(NULL);
    self->frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->told = g_string_new(NULL);
    self->cancellable = g_cancellable_new();
    self->work = (NtLssWork){
        .client = nt_client_new(self->bus, FALSE, on_batch, self),
        .cancellable = self->cancellable,
        .progress = on_progress,
        .pause = on_pause,
        .data = self,
    };
    nt_client_run_for(self->work.client, 2 * G_TIME_SPAN_SECOND);
    return self;
}

NtLssRig *nt_lss_rig_new(const char *devices)
{
    return nt_lss_rig_new_on("rig", 125000, devices);
}

void nt_lss_rig_free(NtLssRig *self)
{
    g_object_unref(self->work.client);
    g_object_unref(self->cancellable);
    g_object_unref(self->monitor);
    g_clear_pointer(&self->plan.datasheet, nt_datasheet_unref);
    nt_sim_network_unref(self->network);
    g_array_unref(self->frames);
    g_string_free(self->told, TRUE);
    g_free(self);
}

NtSimDevice *nt_lss_rig_get_device(NtLssRig *self, guint position)
{
    return nt_sim_network_get_device(self->network, position);
}

void nt_lss_rig_aim(NtLssRig *self, guint position)
{
    NtSimDevice *device = nt_lss_rig_get_device(self, position);
    NtLssAddress address;

    for (guint part = 0; part < NT_LSS_N_PARTS; part++) {
        g_autoptr(NtValue) value = nt_sim_device_peek(device, NT_ADDRESS(0x1018, part + 1));
        address.parts[part] = nt_value_get_int(value);
    }
    self->plan.device = (NtLssDevice){.node_id = nt_sim_device_get_node_id(device)};
    nt_lss_device_set_address(&self->plan.device, &address);
    g_clear_pointer(&self->plan.datasheet, nt_datasheet_unref);
    self->plan.datasheet = nt_library_match(nt_library_get_default(), &self->plan.device.identity);
}

void nt_lss_rig_survey(NtLssRig *self)
{
    for (guint i = 0; i < nt_sim_network_get_n_devices(self->network); i++) {
        NtRemote remote = {
            .client = self->work.client,
            .node_id = nt_sim_device_get_node_id(nt_lss_rig_get_device(self, i)),
        };
        NtIdentity identity;

        ck_assert(nt_remote_identify(&remote, &identity, NULL));
    }
    nt_client_run_for(self->work.client, G_TIME_SPAN_SECOND);
}

const char *nt_lss_rig_commission(NtLssRig *self, guint8 node_id, guint32 bit_rate)
{
    g_autoptr(GError) error = NULL;

    self->plan.node_id = node_id;
    self->plan.bit_rate = bit_rate;
    gboolean done = nt_lss_commission(&self->work, &self->plan, &self->outcome, &error);
    ck_assert_int_eq(done, error == NULL);
    return done ? "done" : g_intern_string(error->message);
}

const char *nt_lss_rig_get_traffic(NtLssRig *self)
{
    g_autoptr(GString) text = g_string_new(NULL);

    nt_client_run_for(self->work.client, 0);
    for (guint i = 0; i < self->frames->len; i++) {
        const NtFrame *frame = &g_array_index(self->frames, NtFrame, i);
        NtService service = nt_service_classify(frame).service;

        if (service == NT_SERVICE_LSS || service == NT_SERVICE_NMT)
            g_string_append_printf(text, text->len > 0 ? " %s" : "%s", nt_script_format(frame));
    }
    return g_intern_string(text->str);
}

gboolean nt_lss_rig_answers(NtLssRig *self, guint8 node_id)
{
    NtSdoRequest request = {.node_id = node_id, .address = 0x100000, .flags = NT_SDO_PROBE};
    g_autoptr(GBytes) bytes = nt_client_read(self->work.client, &request, NULL, NULL);

    return bytes != NULL;
}

/* No device takes node ID 0, but each in that state says so. */
gboolean nt_lss_rig_is_anyone_in_configuration(NtLssRig *self)
{
    NtLssRequest request = {.service = NT_LSS_CONFIGURE_NODE_ID};
    NtLssResult result;

    self->lost_request = self->lost_answer = self->n_late = 0;
    ck_assert(nt_client_run_lss(self->work.client, &request, &result, NULL, NULL));
    return result.n_answers > 0;
}

void nt_lss_rig_power_cycle(NtLssRig *self)
{
    for (guint i = 0; i < nt_sim_network_get_n_devices(self->network); i++) {
        nt_sim_device_set_powered(nt_lss_rig_get_device(self, i), FALSE);
        nt_sim_device_set_powered(nt_lss_rig_get_device(self, i), TRUE);
    }
    nt_client_run_for(self->work.client, 2 * G_TIME_SPAN_SECOND);
}

guint32 nt_lss_rig_get_bit_rate(NtLssRig *self)
{
    return nt_client_get_status(self->work.client).bit_rate;
}

void nt_lss_rig_set_bit_rate(NtLssRig *self, guint32 bit_rate)
{
    nt_local_bus_set_bit_rate(self->bus, bit_rate);
    nt_client_run_for(self->work.client, NT_MS);
}
