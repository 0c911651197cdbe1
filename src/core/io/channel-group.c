#include "core/io/channel-group.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define KIND(name) (1U << NT_IO_##name)
#define DIGITAL (KIND(DIGITAL_INPUT) | KIND(DIGITAL_OUTPUT))
#define OUTPUTS (KIND(DIGITAL_OUTPUT) | KIND(ANALOG_OUTPUT) | KIND(PWM_OUTPUT))
#define NOT_DIGITAL (KIND(ANALOG_INPUT) | KIND(ANALOG_OUTPUT) | KIND(PWM_OUTPUT))
#define EVERY_KIND (DIGITAL | NOT_DIGITAL)

/* The parts come first, in their own order. */
static const struct {
    const char *name;
    guint kinds;
} keys[] = {
    [NT_IO_VALUE] = {"Value", EVERY_KIND},
    [NT_IO_ENABLE] = {"Enable", KIND(DIGITAL_INPUT) | KIND(ANALOG_INPUT)},
    [NT_IO_POLARITY] = {"Polarity", DIGITAL},
    [NT_IO_FILTER] = {"Filter", DIGITAL},
    [NT_IO_DEBOUNCE] = {"Debounce", KIND(DIGITAL_INPUT)},
    [NT_IO_ANY_EDGE] = {"AnyEdge", KIND(DIGITAL_INPUT)},
    [NT_IO_RISING_EDGE] = {"RisingEdge", KIND(DIGITAL_INPUT)},
    [NT_IO_FALLING_EDGE] = {"FallingEdge", KIND(DIGITAL_INPUT)},
    [NT_IO_SENSOR_TYPE] = {"SensorType", KIND(ANALOG_INPUT)},
    [NT_IO_NEUTRAL_ZONE] = {"NeutralZone", KIND(ANALOG_INPUT)},
    [NT_IO_OFFSET] = {"Offset", KIND(ANALOG_INPUT)},
    [NT_IO_TRIGGERS] = {"Triggers", KIND(ANALOG_INPUT)},
    [NT_IO_UPPER_LIMIT] = {"UpperLimit", KIND(ANALOG_INPUT)},
    [NT_IO_LOWER_LIMIT] = {"LowerLimit", KIND(ANALOG_INPUT)},
    [NT_IO_DELTA] = {"Delta", KIND(ANALOG_INPUT)},
    [NT_IO_FALL] = {"NegativeDelta", KIND(ANALOG_INPUT)},
    [NT_IO_RISE] = {"PositiveDelta", KIND(ANALOG_INPUT)},
    [NT_IO_PERIOD] = {"Period", KIND(PWM_OUTPUT)},
    [NT_IO_ERROR_MODE] = {"ErrorMode", OUTPUTS},
    [NT_IO_ERROR_VALUE] = {"ErrorValue", OUTPUTS},
    {"Label", EVERY_KIND},
    {"Low", NOT_DIGITAL},
    {"High", NOT_DIGITAL},
    {"EnabledValue", KIND(DIGITAL_INPUT) | KIND(ANALOG_INPUT)},
    {"Rule", KIND(ANALOG_INPUT)},
    {"RuleAssumed", KIND(ANALOG_INPUT)},
    {"UpperInclusive", KIND(ANALOG_INPUT)},
    {"AxisWhen", KIND(ANALOG_INPUT)},
};

gboolean nt_io_read_heading(NtSection section, NtIoKind *kind, const char **rest, GError **error)
{
    static const char *const words[] = {"digital-input", "digital-output", "analog-input",
                                        "analog-output", "pwm-output",     NULL};
    static const NtIoKind kinds[] = {NT_IO_DIGITAL_INPUT, NT_IO_DIGITAL_OUTPUT, NT_IO_ANALOG_INPUT,
                                     NT_IO_ANALOG_OUTPUT, NT_IO_PWM_OUTPUT};
    const char *at = section.name + strcspn(section.name, " ");

    at += strspn(at, " ");

    g_autofree char *word = g_strndup(at, strcspn(at, " "));
    int position = nt_find_word(words, word);
    if (position < 0) {
        g_autofree char *known = g_strjoinv(", ", (GStrv)words);

        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("The kind of channel must be one of: %s."),
                    known);
        return nt_section_blame(section, NULL, error);
    }
    at += strlen(word);
    *kind = kinds[position];
    *rest = at + strspn(at, " ");
    return TRUE;
}

static gboolean check_keys(NtSection section, NtIoKind kind, GError **error)
{
    const char *known[G_N_ELEMENTS(keys) + 1] = {0};
    guint count = 0;

    for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (keys[i].kinds & 1U << kind)
            known[count++] = keys[i].name;
    }
    return nt_section_check_keys(section, known, error);
}

static gboolean read_parts(NtIoGroup *self, NtSection section, GError **error)
{
    g_auto(GStrv) patterns = nt_profile_get_list(section.profile, section.name, "Value");

    for (guint i = 0; patterns[i] != NULL; i++) {
        NtPattern pattern;

        if (!nt_pattern_parse(patterns[i], &pattern, error))
            return nt_section_blame(section, "Value", error);
        g_array_append_val(self->patterns, pattern);
    }
    for (NtIoPart part = NT_IO_VALUE + 1; part < NT_IO_N_PARTS; part++) {
        const char *text = nt_section_get(section, keys[part].name);

        if (text == NULL)
            continue;
        if (!nt_reference_parse(text, &self->references[part], error))
            return nt_section_blame(section, keys[part].name, error);
        self->parts |= 1U << part;
    }
    return TRUE;
}

static gboolean read_number(NtSection section, const char *key, gint64 *number, GError **error)
{
    const char *text = nt_section_get(section, key);

    return text == NULL || nt_profile_number_parse(text, number, error) ||
           nt_section_blame(section, key, error);
}

static gboolean read_flag(NtSection section, const char *key, gboolean *flag, GError **error)
{
    if (nt_profile_get_boolean(section.profile, section.name, key, flag, error))
        return TRUE;
    g_prefix_error(error, "%s.profile: ", nt_profile_get_name(section.profile));
    return FALSE;
}

static gboolean read_range(NtIoGroup *self, NtSection section, GError **error)
{
    gint64 low = 0;
    gint64 high = 0;

    if (!read_number(section, "Low", &low, error) || !read_number(section, "High", &high, error))
        return FALSE;
    if (low > high) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, _("It must not be above High."));
        return nt_section_blame(section, "Low", error);
    }
    self->model.low = (double)low;
    self->model.high = (double)high;
    return TRUE;
}

static gboolean read_rule(NtIoGroup *self, NtSection section, GError **error)
{
    static const char *const rules[] = {
        [NT_TRIGGER_ONE_LIMIT_AND_CHANGE] = "one-limit-and-change",
        [NT_TRIGGER_LIMIT_AND_CHANGE] = "limit-and-change",
        [NT_TRIGGER_ANY] = "any",
        NULL,
    };
    int rule = 0;

    if (!nt_section_get_word(section, "Rule", rules, &rule, error))
        return FALSE;
    self->model.rule = rule;
    return read_flag(section, "RuleAssumed", &self->model.rule_assumed, error) &&
           read_flag(section, "UpperInclusive", &self->model.upper_inclusive, error) &&
           read_number(section, "EnabledValue", &self->model.enabled_value, error);
}

gboolean nt_io_group_init(NtIoGroup *self, NtSection section, GError **error)
{
    const char *axis_text = nt_section_get(section, "AxisWhen");
    const char *name = NULL;

    *self = (NtIoGroup){.patterns = g_array_new(FALSE, FALSE, sizeof(NtPattern))};
    if (!nt_io_read_heading(section, &self->model.kind, &name, error) ||
        !check_keys(section, self->model.kind, error))
        return FALSE;
    if (nt_section_get(section, "Label") != NULL)
        self->label = nt_profile_get_text(section.profile, section.name, "Label");
    if (axis_text != NULL && (self->axis_condition = nt_condition_parse(axis_text, error)) == NULL)
        return nt_section_blame(section, "AxisWhen", error);
    return read_parts(self, section, error) && read_range(self, section, error) &&
           read_rule(self, section, error);
}

void nt_io_group_clear(NtIoGroup *self)
{
    g_clear_pointer(&self->patterns, g_array_unref);
    nt_condition_free(self->axis_condition);
}
