/* The [Leds], [Led], [LedPattern] and [LedMeaning] sections of a profile. */
#include "core/dictionary/profile-private.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *token;
    NtNmtState state;
    NtLedFaults fault;
} conditions[] = {
    {"boot-up", NT_NMT_BOOT_UP, 0},
    {"stopped", NT_NMT_STOPPED, 0},
    {"pre-operational", NT_NMT_PRE_OPERATIONAL, 0},
    {"operational", NT_NMT_OPERATIONAL, 0},
    {"no-fault", NT_NMT_UNKNOWN, 0},
    {"configuration", NT_NMT_UNKNOWN, NT_LED_FAULT_CONFIGURATION},
    {"warning-limit", NT_NMT_UNKNOWN, NT_LED_FAULT_WARNING_LIMIT},
    {"error-control", NT_NMT_UNKNOWN, NT_LED_FAULT_ERROR_CONTROL},
    {"sync", NT_NMT_UNKNOWN, NT_LED_FAULT_SYNC},
    {"event-timer", NT_NMT_UNKNOWN, NT_LED_FAULT_EVENT_TIMER},
    {"bus-off", NT_NMT_UNKNOWN, NT_LED_FAULT_BUS_OFF},
};

typedef struct {
    NtProfile *profile;
    GStrv names;
    gboolean assumed;
} Reader;

static gboolean parse_colour(const char *token, NtLedColour *colour, GError **error)
{
    for (*colour = 0; *colour < NT_LED_N_COLOURS; (*colour)++) {
        if (g_ascii_strcasecmp(token, nt_led_colour_token(*colour)) == 0)
            return TRUE;
    }
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                _("“%s” is not a colour: write green, red, yellow, orange, blue or white"), token);
    return FALSE;
}

static gboolean read_led(NtProfile *self, const char *name, GError **error)
{
    static const char *const keys[] = {"Label", "Note", "Colours", NULL};
    g_autofree char *section = g_strconcat("Led ", name, NULL);
    g_auto(GStrv) colours = nt_profile_get_list(self, section, "Colours");
    const char *note = nt_profile_get_text(self, section, "Note");
    NtLedInfo led = {
        .label = nt_profile_get_text(self, section, "Label"),
        .note = note != NULL && *note != '\0' ? note : NULL,
    };

    if (!nt_profile_check_keys(self, section, keys, error))
        return FALSE;
    for (guint i = 0; colours[i] != NULL; i++) {
        NtLedColour colour;

        if (!parse_colour(colours[i], &colour, error))
            return nt_profile_locate_error(error, section, "Colours");
        led.colours |= 1U << colour;
    }
    if (led.label == NULL || led.colours == 0) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                            _("An LED needs a Label and its Colours"));
        return nt_profile_locate_error(error, section, NULL);
    }
    g_array_append_val(self->leds, led);
    return TRUE;
}

static GStrv split_words(const char *text)
{
    g_autofree char *list = g_strdelimit(g_strdup(text), " ", ';');

    return nt_profile_split_list(list);
}

/* Returns -1 for an LED that only an inherited profile has, and fails where none has it. */
static gboolean find_led(const Reader *self, const char *name, int *position, GError **error)
{
    g_autofree char *section = g_strconcat("Led ", name, NULL);

    *position = -1;
    for (int i = 0; name != NULL && self->names[i] != NULL; i++) {
        if (g_ascii_strcasecmp(self->names[i], name) == 0)
            *position = i;
    }
    if (*position >= 0 || nt_profile_get_string(self->profile, section, "Label") != NULL)
        return TRUE;

    g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                        _("The heading must name an LED that has a [Led] section"));
    return FALSE;
}

/* Reads "LED PATTERN" or "LED COLOUR PATTERN". */
static gboolean parse_part(const Reader *self, const char *text, NtLedPart *part, gboolean *is_used,
                           GError **error)
{
    g_auto(GStrv) words = split_words(text);
    guint n_words = g_strv_length(words);
    int position;

    if (!find_led(self, words[0], &position, error))
        return FALSE;
    if (position < 0) {
        *is_used = FALSE;
        return TRUE;
    }

    guint colours = g_array_index(self->profile->leds, NtLedInfo, position).colours;
    part->led = position;
    part->colour = g_bit_nth_lsf(colours, -1);
    if (n_words == 3 && !parse_colour(words[1], &part->colour, error))
        return FALSE;
    if (n_words < 2 || n_words > 3 || !(colours & 1U << part->colour)) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                            _("Write the LED, one of its colours and a pattern, such as “run green "
                              "blinking”"));
        return FALSE;
    }
    return nt_led_pattern_parse(words[n_words - 1], &part->pattern, error);
}

static gboolean parse_parts(const Reader *self, const char *text, NtLedRow *row, gboolean *is_used,
                            GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "&", -1);

    row->n_parts = g_strv_length(parts);
    if (row->n_parts == 0 || row->n_parts > NT_LED_MAX_PARTS) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("A pattern has from 1 to %d parts"),
                    NT_LED_MAX_PARTS);
        return FALSE;
    }
    for (guint i = 0; i < row->n_parts; i++) {
        if (!parse_part(self, parts[i], &row->parts[i], is_used, error))
            return FALSE;
    }
    row->led = row->parts[0].led;
    return TRUE;
}

static gboolean read_condition(const NtProfile *self, const char *section, NtLedRow *row,
                               GError **error)
{
    const char *token = nt_profile_get_string(self, section, "Shows");
    g_autoptr(GString) known = g_string_new(NULL);

    if (token == NULL || *token == '\0')
        return TRUE;
    for (guint i = 0; i < G_N_ELEMENTS(conditions); i++) {
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", conditions[i].token);
        if (g_ascii_strcasecmp(token, conditions[i].token) == 0) {
            row->state = conditions[i].state;
            row->fault = conditions[i].fault;
            row->shows_no_fault = row->state == NT_NMT_UNKNOWN && row->fault == 0;
            return TRUE;
        }
    }
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("It must be one of: %s."), known->str);
    return nt_profile_locate_error(error, section, "Shows");
}

static gboolean add_row(const Reader *self, const char *section, NtLedRow *row, gboolean is_used,
                        GError **error)
{
    row->meaning = nt_profile_get_text(self->profile, section, "Text");
    if (row->meaning == NULL) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX, _("The section needs a Text"));
        return nt_profile_locate_error(error, section, NULL);
    }
    if (!nt_profile_get_boolean(self->profile, section, "Assumed", &row->assumed, error))
        return FALSE;
    if (is_used && *row->meaning != '\0')
        g_array_append_vals(self->profile->led_rows, row, 1);
    return TRUE;
}

static gboolean read_pattern(const Reader *self, const char *section, const char *parts,
                             GError **error)
{
    static const char *const keys[] = {"Text", "Shows", "Alternating", "Assumed", NULL};
    NtLedRow row = {.state = NT_NMT_UNKNOWN, .assumed = self->assumed};
    gboolean is_used = TRUE;

    if (!parse_parts(self, parts, &row, &is_used, error))
        return nt_profile_locate_error(error, section, NULL);
    return nt_profile_check_keys(self->profile, section, keys, error) &&
           read_condition(self->profile, section, &row, error) &&
           nt_profile_get_boolean(self->profile, section, "Alternating", &row.alternating, error) &&
           add_row(self, section, &row, is_used, error);
}

static gboolean read_meaning(const Reader *self, const char *section, const char *heading,
                             GError **error)
{
    static const char *const keys[] = {"Text", "Assumed", NULL};
    g_auto(GStrv) words = split_words(heading);
    int position;

    if (!find_led(self, words[0], &position, error))
        return nt_profile_locate_error(error, section, NULL);

    NtLedRow row = {.led = MAX(position, 0), .state = NT_NMT_UNKNOWN, .assumed = self->assumed};
    return nt_profile_check_keys(self->profile, section, keys, error) &&
           add_row(self, section, &row, position >= 0, error);
}

gboolean nt_profile_read_leds(NtProfile *self, GError **error)
{
    static const char *const keys[] = {"Names", "Assumed", NULL};
    g_auto(GStrv) names = nt_profile_get_list(self, "Leds", "Names");
    g_auto(GStrv) sections = nt_profile_list_sections(self, NULL);
    Reader reader = {self, names, FALSE};

    if (!nt_profile_check_keys(self, "Leds", keys, error) ||
        !nt_profile_get_boolean(self, "Leds", "Assumed", &reader.assumed, error))
        return FALSE;
    for (guint i = 0; names[i] != NULL; i++) {
        if (!read_led(self, names[i], error))
            return FALSE;
    }
    for (guint i = 0; sections[i] != NULL; i++) {
        const char *parts = nt_profile_strip_kind(sections[i], "LedPattern");
        const char *heading = nt_profile_strip_kind(sections[i], "LedMeaning");

        if ((parts != NULL && !read_pattern(&reader, sections[i], parts, error)) ||
            (heading != NULL && !read_meaning(&reader, sections[i], heading, error)))
            return FALSE;
    }
    self->led_table = (NtLedTable){
        .leds = (const NtLedInfo *)self->leds->data,
        .n_leds = self->leds->len,
        .rows = (const NtLedRow *)self->led_rows->data,
        .n_rows = self->led_rows->len,
    };
    return TRUE;
}

const NtLedTable *nt_profile_get_leds(const NtProfile *self)
{
    return &self->led_table;
}
