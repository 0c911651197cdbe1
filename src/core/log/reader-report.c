/* What a reader has found, in words. */
#include "core/base/error.h"
#include "core/log/reader-private.h"

#include <glib/gi18n-lib.h>

#define MAX_NAMED_CHANNELS 8

G_STATIC_ASSERT(NT_LIMIT_LOG_LINE == 64 * NT_KIB && NT_LIMIT_LOG_CHANNELS == 256);

const char *nt_log_format_describe(NtLogFormat format)
{
    static const char *const names[] = {
        [NT_LOG_CANDUMP] = N_("candump log"), [NT_LOG_PEAK] = N_("PEAK trace"),
        [NT_LOG_IXXAT] = N_("IXXAT trace"),   [NT_LOG_VECTOR] = N_("Vector ASCII log"),
        [NT_LOG_PCAP] = N_("pcap capture"),   [NT_LOG_PCAPNG] = N_("pcapng capture"),
    };

    g_return_val_if_fail(format < G_N_ELEMENTS(names), NULL);
    return _(names[format]);
}

const char *nt_bad_cause_describe(NtBadCause cause)
{
    static const char *const causes[] = {
        [NT_BAD_NO_FRAME] = N_("it is not a frame"),
        [NT_BAD_TIME] = N_("its time cannot be read"),
        [NT_BAD_IDENTIFIER] = N_("its identifier is not valid"),
        [NT_BAD_SYMBOL] = N_("it has a name and no identifier, so export the log with numbers"),
        [NT_BAD_LENGTH] = N_("its length is not valid"),
        [NT_BAD_DATA] = N_("its data are not bytes"),
        [NT_BAD_TOO_SHORT] = N_("it ends too early"),
        [NT_BAD_TOO_LONG] = N_("it has too many bytes"),
        [NT_BAD_XL] = N_("CAN XL is not read"),
        [NT_BAD_LINE_LIMIT] = N_("it is longer than the limit of 64 KiB"),
        [NT_BAD_CHANNEL_LIMIT] = N_("the file has more than the limit of 256 channels"),
    };

    return _(causes[cause]);
}

static char *list_channels(const NtLogInfo *info)
{
    GString *list = g_string_new(NULL);

    for (guint i = 0; i < MIN(info->n_channels, MAX_NAMED_CHANNELS); i++)
        g_string_append_printf(list, "%s%s", i > 0 ? ", " : "", info->channels[i].name);
    if (info->n_channels > MAX_NAMED_CHANNELS)
        g_string_append(list, ", …");
    return g_string_free(list, FALSE);
}

void nt_log_reader_refuse_channel(const NtLogReader *self, GError **error)
{
    g_autofree char *wanted = nt_text_sanitize(self->wanted, -1);
    g_autofree char *channels = list_channels(&self->info);

    g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                _("There is no channel “%s”. The recording has: %s."), wanted, channels);
}

static char *describe_bad(const NtLogReader *self)
{
    const NtLogInfo *info = &self->info;
    unsigned long long count = info->n_bad;
    unsigned long long first = info->first_bad;

    /* Translators: the last %s of each is a cause, such as “its time cannot be read”. */
    if (self->parse_line == NULL)
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%llu packet was skipped, packet %llu: %s.",
                        "%llu packets were skipped. The first is packet %llu: %s.", count),
            count, first, info->bad_cause);
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%llu line was skipped, line %llu: %s.",
                                       "%llu lines were skipped. The first is line %llu: %s.",
                                       count),
                           count, first, info->bad_cause);
}

GStrv nt_log_reader_list_warnings(const NtLogReader *self)
{
    const NtLogInfo *info = &self->info;
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();

    if (info->n_bad > 0) {
        g_autofree char *text = describe_bad(self);
        g_strv_builder_add(warnings, text);
    }
    if (info->cut_off)
        g_strv_builder_add(warnings, _("The file is cut off or damaged at its end. The frames "
                                       "before that were read."));
    if (info->n_frames == 0)
        g_strv_builder_add(warnings, _("The recording holds no CAN frames."));
    if (info->untimed)
        g_strv_builder_add(warnings, _("The file has no times, so its frames are put 1 ms apart."));
    if (info->n_steps_back > 0)
        g_strv_builder_add(warnings, _("The time goes back in this file, as where logs are joined. "
                                       "Frames from there on are plotted at the latest time."));
    if (info->n_channels > 1 && self->wanted == NULL) {
        g_autofree char *channels = list_channels(info);
        g_autofree char *text = g_strdup_printf(
            _("The channels %s are decoded as one bus. Choose one if they are separate buses."),
            channels);
        g_strv_builder_add(warnings, text);
    }
    return g_strv_builder_end(warnings);
}
