#include "cli/config/preview-io.h"

#include "cli/config/assignment.h"
#include "cli/rows.h"
#include "core/base/error.h"
#include "core/base/locale.h"
#include "core/io/io-preview.h"

#include <glib/gi18n-lib.h>

#define N_VALUE_COLUMNS 2

static const NtColumn columns[] = {
    {"object", N_("OBJECT")},
    {"value", N_("VALUE")},
    {"sending", N_("SENDING")},
    {"reason", N_("REASON")},
};

static const NtIoKind kinds[] = {NT_IO_DIGITAL_INPUT, NT_IO_DIGITAL_OUTPUT, NT_IO_ANALOG_INPUT,
                                 NT_IO_AXIS};

static const char *const sending_tokens[] = {
    [NT_IO_SENDS] = "now",
    [NT_IO_SENDS_LATER] = "later",
    [NT_IO_SILENT] = "no",
    [NT_IO_UNKNOWN] = "unknown",
};

typedef struct {
    NtConfig *config;
    NtValueSource settings;
    const NtInvocation *invocation;
    /* Addresses to values. */
    GHashTable *inputs;
    GHashTable *former;
} Job;

static gboolean is_previewed(const NtIo *io, NtAddress address)
{
    for (guint k = 0; k < G_N_ELEMENTS(kinds); k++) {
        guint count = 0;
        const NtIoChannel *channels = nt_io_get_channels(io, kinds[k], &count);

        for (guint i = 0; i < count; i++) {
            if (nt_io_channel_get_address(&channels[i], NT_IO_VALUE) == address)
                return TRUE;
        }
    }
    return FALSE;
}

static gboolean read_values(const Job *job, const NtIo *io, const char *const *texts,
                            GHashTable *values, GError **error)
{
    for (; texts != NULL && *texts != NULL; texts++) {
        const char *text = NULL;
        NtAddress address = 0;

        if (!nt_assignment_split(*texts, &address, &text, error))
            return FALSE;
        if (!is_previewed(io, address)) {
            g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                        _("%04X:%02X holds no input or digital output of this device. Without "
                          "options, preview lists those that do."),
                        NT_ADDRESS_ARGS(address));
            return FALSE;
        }

        NtValue *value =
            nt_assignment_parse_value(job->config, address, text, job->invocation->units, error);
        if (value == NULL)
            return FALSE;
        g_hash_table_insert(values, GUINT_TO_POINTER(address), value);
    }
    return TRUE;
}

/* One that is not given is 0. Without a meaning, the number is as its type says. */
static double get_given(GHashTable *values, const NtIoChannel *channel, const NtMeaning *meaning)
{
    const NtIoField *field = &channel->fields[NT_IO_VALUE];
    const NtValue *value = g_hash_table_lookup(values, GUINT_TO_POINTER(field->entry->address));

    if (field->bit != NT_IO_WHOLE)
        return (double)((guint64)nt_value_get_int(value) >> field->bit & 1);
    return meaning != NULL ? nt_meaning_get_raw(meaning, value) : nt_value_get_number(value);
}

static gboolean compute(const Job *job, const NtIoChannel *channel, double *result)
{
    double given = get_given(job->inputs, channel, NULL);

    if (channel->kind == NT_IO_DIGITAL_OUTPUT)
        return nt_io_preview_output(channel, &job->settings, get_given(job->former, channel, NULL),
                                    given, result);
    return nt_io_preview_value(channel, &job->settings, given, result);
}

/* Of the lines of one object, one that sends speaks for all, else one that has changed. */
static void judge(const Job *job, const NtIoChannel *channel, const NtMeaning *meaning,
                  double result, NtIoVerdict *verdict)
{
    G_GNUC_UNUSED g_auto(NtPlainScope) plain = nt_locale_enter_plain();
    double before = get_given(job->former, channel, meaning);

    if (verdict->reason[0] == '\0' || (verdict->sending != NT_IO_SENDS && before != result))
        *verdict = nt_io_preview_sending(channel, &job->settings, before, result);
}

static void add_row(const Job *job, NtRows *rows, const NtIoChannel *channels, guint count)
{
    NtAddress address = nt_io_channel_get_address(channels, NT_IO_VALUE);
    gboolean units = job->invocation->units;
    gboolean is_known = TRUE;
    NtIoVerdict verdict = {0};
    NtMeaning meaning;
    double raw = 0;

    nt_config_describe(job->config, address, &meaning);
    for (guint i = 0; i < count && is_known; i++) {
        int bit = channels[i].fields[NT_IO_VALUE].bit;
        double result = 0;

        is_known = compute(job, &channels[i], &result);
        raw += bit == NT_IO_WHOLE ? result : (double)((guint64)result << bit);
        if (!nt_io_kind_is_output(channels[i].kind))
            judge(job, &channels[i], &meaning, result, &verdict);
    }

    g_autoptr(NtValue) value = units ? nt_meaning_new_value(&meaning, raw, NULL)
                                     : nt_value_new_number(meaning.read_as, raw, NULL);
    nt_rows_add_address(rows, address);
    if (is_known && value != NULL)
        nt_rows_add_value(rows, value, units ? &meaning : NULL);
    else
        nt_rows_add_text(rows, job->invocation->json ? NULL : "n/a");
    if (g_hash_table_size(job->former) > 0) {
        nt_rows_add_text(rows, verdict.reason[0] != '\0' ? sending_tokens[verdict.sending] : NULL);
        nt_rows_add_text(rows, verdict.reason[0] != '\0' ? verdict.reason : NULL);
    }
}

static void add_rows(const Job *job, NtRows *rows, const NtIoChannel *channels, guint count)
{
    for (guint first = 0, next = 0; first < count; first = next) {
        while (next < count && channels[next].fields[NT_IO_VALUE].entry ==
                                   channels[first].fields[NT_IO_VALUE].entry)
            next++;
        add_row(job, rows, &channels[first], next - first);
    }
}

gboolean nt_preview_io(const NtIo *io, NtConfig *config, const char *const *inputs,
                       const char *const *former, const NtInvocation *invocation, GError **error)
{
    g_autoptr(GHashTable) input_values =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)nt_value_unref);
    g_autoptr(GHashTable) former_values =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)nt_value_unref);
    Job job = {config, nt_config_get_source(config), invocation, input_values, former_values};

    if (!read_values(&job, io, inputs, input_values, error) ||
        !read_values(&job, io, former, former_values, error))
        return FALSE;

    g_autoptr(NtRows) rows =
        nt_rows_new(columns, former != NULL ? G_N_ELEMENTS(columns) : N_VALUE_COLUMNS);
    for (guint k = 0; k < G_N_ELEMENTS(kinds); k++) {
        guint count = 0;
        const NtIoChannel *channels = nt_io_get_channels(io, kinds[k], &count);

        add_rows(&job, rows, channels, count);
    }
    nt_rows_print(rows, invocation->json);
    return TRUE;
}
