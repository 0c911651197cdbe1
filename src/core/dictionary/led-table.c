#include "core/dictionary/led-table.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *token;
    const char *label;
} colours[NT_LED_N_COLOURS] = {
    [NT_LED_GREEN] = {"green", NC_("LED", "green")},
    [NT_LED_RED] = {"red", NC_("LED", "red")},
    [NT_LED_YELLOW] = {"yellow", NC_("LED", "yellow")},
    [NT_LED_ORANGE] = {"orange", NC_("LED", "orange")},
    [NT_LED_BLUE] = {"blue", NC_("LED", "blue")},
    [NT_LED_WHITE] = {"white", NC_("LED", "white")},
};

const char *nt_led_colour_token(NtLedColour colour)
{
    return colours[colour].token;
}

const char *nt_led_colour_describe(NtLedColour colour)
{
    return g_dpgettext2(GETTEXT_PACKAGE, "LED", colours[colour].label);
}

static void append_part(GString *text, const NtLedInfo *led, const NtLedPart *part)
{
    const char *pattern = nt_led_pattern_describe(part->pattern);

    if (led->colours == 1U << part->colour)
        g_string_append_printf(text, "%s: %s", led->label, pattern);
    else
        g_string_append_printf(text, "%s (%s): %s", led->label,
                               nt_led_colour_describe(part->colour), pattern);
}

char *nt_led_table_describe_row(const NtLedTable *self, const NtLedRow *row)
{
    g_autoptr(GString) text = g_string_new(NULL);

    if (row->n_parts == 0)
        /* Translators: %s is the name of an LED. */
        return g_strdup_printf(_("%s: pattern not known"), self->leds[row->led].label);

    for (guint i = 0; i < row->n_parts; i++) {
        if (i > 0)
            g_string_append(text, "; ");
        append_part(text, &self->leds[row->parts[i].led], &row->parts[i]);
    }
    /* Translators: %s lists the patterns of LEDs, one of which is dark while the other is lit. */
    return row->alternating ? g_strdup_printf(_("%s, by turns"), text->str) : g_strdup(text->str);
}

static gboolean is_among(const NtLedPart *part, const NtLedPart *parts, guint n_parts)
{
    for (guint i = 0; i < n_parts; i++) {
        if (parts[i].led == part->led && parts[i].colour == part->colour &&
            parts[i].pattern == part->pattern)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_seen(const NtLedRow *row, const NtLedPart *seen, guint n_seen)
{
    for (guint i = 0; i < row->n_parts; i++) {
        if (!is_among(&row->parts[i], seen, n_seen))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_covered(const NtLedRow *row, const GPtrArray *found)
{
    for (guint i = 0; i < found->len; i++) {
        const NtLedRow *other = found->pdata[i];

        if (other->n_parts > row->n_parts && is_seen(row, other->parts, other->n_parts))
            return TRUE;
    }
    return FALSE;
}

GPtrArray *nt_led_table_look_up(const NtLedTable *self, const NtLedPart *seen, guint n_seen)
{
    GPtrArray *found = g_ptr_array_new();

    for (guint n_parts = NT_LED_MAX_PARTS; n_parts > 0; n_parts--) {
        for (guint i = 0; i < self->n_rows; i++) {
            const NtLedRow *row = &self->rows[i];

            if (row->n_parts == n_parts && is_seen(row, seen, n_seen) && !is_covered(row, found))
                g_ptr_array_add(found, (gpointer)row);
        }
    }
    return found;
}

static NtLed show(const NtLedRow *row)
{
    if (row == NULL)
        return (NtLed){NT_LED_OFF, _("No pattern for this is known on this device.")};
    return (NtLed){row->parts[0].pattern, row->meaning};
}

NtLed nt_led_table_infer_run(const NtLedTable *self, NtNmtState state)
{
    if (state == NT_NMT_UNKNOWN)
        return (NtLed){NT_LED_OFF, _("The device’s state is not known.")};

    for (guint i = 0; i < self->n_rows; i++) {
        if (self->rows[i].state == state)
            return show(&self->rows[i]);
    }
    return show(NULL);
}

NtLed nt_led_table_infer_error(const NtLedTable *self, NtLedFaults faults)
{
    const NtLedRow *gravest = NULL;

    for (guint i = 0; i < self->n_rows; i++) {
        const NtLedRow *row = &self->rows[i];
        gboolean applies = row->shows_no_fault || (row->fault & faults) != 0;

        if (applies && (gravest == NULL || row->fault > gravest->fault))
            gravest = row;
    }
    return show(gravest);
}
