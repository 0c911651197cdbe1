#include "protocol/sdo-rig.h"

#include "support/test.h"

static void note_over(NtSdoJob *job, gpointer over)
{
    ck_assert_msg(!g_ptr_array_find(over, job, NULL), "a job ended twice");
    g_ptr_array_add(over, job);
}

static void free_job(gpointer job)
{
    nt_sdo_job_clear(job);
    g_free(job);
}

NtSdoRig *nt_sdo_rig_new(void)
{
    NtSdoRig *self = g_new0(NtSdoRig, 1);

    self->unsent = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->wire = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->jobs = g_ptr_array_new_with_free_func(free_job);
    self->over = g_ptr_array_new();

    NtFrameSink sink = nt_script_sink(self->unsent);
    self->queue = nt_sdo_queue_new(&sink, note_over, self->over);
    nt_sdo_queue_set_gap(self->queue, 1, 0);
    return self;
}

void nt_sdo_rig_free(NtSdoRig *self)
{
    nt_sdo_queue_free(self->queue);
    g_array_unref(self->unsent);
    g_array_unref(self->wire);
    g_ptr_array_unref(self->jobs);
    g_ptr_array_unref(self->over);
    g_free(self);
}

NtSdoJob *nt_sdo_rig_add(NtSdoRig *self, NtSdoRequest request, const char *hex)
{
    NtSdoJob *job = g_new0(NtSdoJob, 1);

    job->request = request;
    job->request.node_id = MAX(request.node_id, 1);
    if (hex != NULL) {
        GByteArray *bytes = g_byte_array_new();
        for (const char *at = hex; *at != '\0'; at += 2) {
            guint8 byte = g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]);
            g_byte_array_append(bytes, &byte, 1);
        }
        job->input = g_byte_array_free_to_bytes(bytes);
    }
    g_ptr_array_add(self->jobs, job);
    nt_sdo_queue_add(self->queue, job);
    return job;
}

gboolean nt_sdo_rig_is_over(NtSdoRig *self, const NtSdoJob *job)
{
    return g_ptr_array_find(self->over, job, NULL);
}

static NtFrame make_frame(const NtSdoRig *self, const char *id, const char *bytes)
{
    g_autofree char *text = g_strconcat(id, "#", bytes, NULL);
    return nt_script_frame(text, self->now_us);
}

static void put_on_wire(NtSdoRig *self, NtFrame frame)
{
    g_array_append_val(self->wire, frame);
    nt_sdo_queue_receive(self->queue, &frame);
}

static void expect_request(NtSdoRig *self, const char *bytes)
{
    ck_assert_msg(self->unsent->len > 0, "nothing was sent instead of %s", bytes);

    NtFrame sent = g_array_index(self->unsent, NtFrame, 0);
    if (!g_str_equal(bytes, "*")) {
        NtFrame expected = make_frame(self, "601", bytes);
        expected.length = NT_FRAME_MAX_LENGTH;
        ck_assert_str_eq(nt_script_format(&sent), nt_script_format(&expected));
    }
    g_array_remove_index(self->unsent, 0);
    sent.time_us = self->now_us;
    sent.flags |= NT_FRAME_SENT;
    put_on_wire(self, sent);
}

/* Wakes the queue only at the deadlines that it names. */
static void pass_time(NtSdoRig *self, gint64 duration_us)
{
    gint64 end_us = self->now_us + duration_us;
    gint64 deadline_us;

    while ((deadline_us = nt_sdo_queue_advance(self->queue, self->now_us)) <= end_us) {
        ck_assert_int_gt(deadline_us, self->now_us);
        self->now_us = deadline_us;
    }
    self->now_us = end_us;
}

static void play_step(NtSdoRig *self, const char *step)
{
    switch (step[0]) {
    case '>':
        expect_request(self, step + 1);
        break;
    case '<':
        put_on_wire(self, make_frame(self, "581", step + 1));
        break;
    case '?':
        put_on_wire(self, make_frame(self, "601", step + 1));
        break;
    case '+':
        pass_time(self, g_ascii_strtoll(step + 1, NULL, 10) * NT_MS);
        return;
    default:
        ck_assert_str_eq(step, ".");
        ck_assert_msg(self->unsent->len == 0, "%s was sent",
                      self->unsent->len > 0 ? nt_script_format((NtFrame *)self->unsent->data) : "");
        return;
    }
    pass_time(self, 0);
}

void nt_sdo_rig_play(NtSdoRig *self, const char *script)
{
    g_auto(GStrv) steps = g_strsplit(script, ";", -1);

    pass_time(self, 0);
    for (char **step = steps; *step != NULL; step++)
        play_step(self, g_strstrip(*step));
}

void nt_sdo_rig_assert_written(NtSdoRig *self, const NtSdoJob *job)
{
    ck_assert(nt_sdo_rig_is_over(self, job));
    nt_assert_no_error(job->error);
}

void nt_sdo_rig_assert_read(NtSdoRig *self, const NtSdoJob *job, const char *hex)
{
    ck_assert(nt_sdo_rig_is_over(self, job));
    nt_assert_no_error(job->error);
    ck_assert_str_eq(
        nt_script_hex(g_bytes_get_data(job->output, NULL), g_bytes_get_size(job->output)), hex);
}

void nt_sdo_rig_assert_failed(NtSdoRig *self, const NtSdoJob *job, GQuark domain, int code)
{
    ck_assert(nt_sdo_rig_is_over(self, job));
    ck_assert_ptr_null(job->output);
    ck_assert_msg(g_error_matches(job->error, domain, code), "the outcome was: %s",
                  job->error != NULL ? job->error->message : "success");
}
