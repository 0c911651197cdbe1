/* Binds the [Block] and [Codes] sections of a profile to a dictionary. */
#include "core/base/error.h"
#include "core/tuning/layout-private.h"
#include "core/tuning/section.h"

#include <glib/gi18n-lib.h>

/* A selector holds a block's number in one byte. */
#define MAX_CHANNELS G_MAXUINT8
/* 32 bits hold no more. */
#define MAX_FACTOR_DECIMALS 9

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* In the order of NtInputPart. */
#define INPUT_PART_KEYS                                                                            \
    "Mode", "SensorType", "Range", "PulsesPerRevolution", "Pull", "Polarity", "Debounce",          \
        "EdgeFilter", "FrequencyOverflow", "ResetCount", "TimeWindow", "PulseWindow",              \
        "MainsFilter", "FilterType", "FilterConstant", "Field1", "Process1", "Field2", "Process2", \
        "Factor", "Offset", "ProcessUnit", "ProcessDecimals", "FaultEnable", "SpanStart",          \
        "SpanEnd", "Hysteresis", "FaultDelay", "FieldDecimals", "FieldValue", "ProcessValue",      \
        "State", "Frequency", "Status", "Calibrate1", "Calibrate2"

static const char *const input_part_keys[] = {INPUT_PART_KEYS};
G_STATIC_ASSERT(G_N_ELEMENTS(input_part_keys) == NT_INPUT_N_PARTS);

/* One block being bound. The first error stays, and later look-ups find nothing. */
typedef struct {
    NtSection section;
    const NtDictionary *dictionary;
    NtBindings bindings;
    guint number;
    GError *error;
} Binder;

/* The first of a key's references that names a number in the dictionary, or 0. */
static NtAddress bind_key(Binder *binder, const char *key)
{
    g_auto(GStrv) texts = nt_profile_get_list(binder->section.profile, binder->section.name, key);

    for (guint i = 0; texts[i] != NULL && binder->error == NULL; i++) {
        NtReference reference;

        if (!nt_reference_parse(texts[i], &reference, &binder->error))
            return nt_section_blame(binder->section, key, &binder->error);

        NtAddress address = nt_reference_resolve(&reference, &binder->bindings, NULL);
        const NtEntry *entry = nt_dictionary_find(binder->dictionary, address);

        if (entry != NULL && nt_data_type_is_number(entry->type))
            return address;
    }
    return 0;
}

static int read_word(Binder *binder, const char *key, const char *const *words)
{
    int position = 0;

    if (binder->error == NULL)
        nt_section_get_word(binder->section, key, words, &position, &binder->error);
    return MAX(position, 0);
}

/* Leaves the numbers alone where the key is absent. */
static void read_numbers(Binder *binder, const char *key, gint64 *numbers, guint count,
                         NtRange limits)
{
    g_auto(GStrv) texts = nt_profile_get_list(binder->section.profile, binder->section.name, key);
    gboolean fits = g_strv_length(texts) == count;

    if (texts[0] == NULL || binder->error != NULL)
        return;
    for (guint i = 0; i < count && fits; i++) {
        fits = nt_profile_number_parse(texts[i], &numbers[i], NULL) && numbers[i] >= limits.low &&
               numbers[i] <= limits.high;
    }
    if (!fits) {
        g_set_error(&binder->error, NT_ERROR, NT_ERROR_SYNTAX,
                    ngettext("This key takes %u whole number from %d to %d.",
                             "This key takes %u whole numbers from %d to %d.", count),
                    count, limits.low, limits.high);
        nt_section_blame(binder->section, key, &binder->error);
    }
}

/* Each of these returns whether the dictionary has what the block needs. */

static gboolean bind_input(Binder *binder, gpointer block)
{
    NtInputLayout *input = block;
    const NtAddress *parts = input->parts;
    gint64 factor_decimals = -1;

    read_numbers(binder, "FieldRange", input->field_range, 2, (NtRange){G_MININT32, G_MAXINT32});
    read_numbers(binder, "FactorDecimals", &factor_decimals, 1, (NtRange){0, MAX_FACTOR_DECIMALS});
    input->factor_decimals = (int)factor_decimals;
    for (guint i = 0; i < NT_INPUT_N_PARTS; i++)
        input->parts[i] = bind_key(binder, input_part_keys[i]);
    input->universal = read_word(binder, "Model", WORDS("standard", "universal")) == 1 &&
                       binder->number == 1 && parts[NT_INPUT_FIELD_VALUE] != 0 &&
                       parts[NT_INPUT_FIELD_1] != 0 && parts[NT_INPUT_FIELD_2] != 0;
    return parts[NT_INPUT_FIELD_VALUE] != 0 || parts[NT_INPUT_PROCESS_VALUE] != 0;
}

static gboolean bind_received(Binder *binder, gpointer block)
{
    NtReceivedLayout *received = block;

    received->value = bind_key(binder, "Value");
    received->decimals = bind_key(binder, "Decimals");
    received->low = bind_key(binder, "Low");
    received->high = bind_key(binder, "High");
    return received->value != 0;
}

static gboolean bind_value(Binder *binder, gpointer block)
{
    NtAddress *address = block;

    *address = bind_key(binder, "Value");
    return *address != 0;
}

static gboolean bind_table(Binder *binder, gpointer block)
{
    NtTableLayout *table = block;

    table->source.kind = bind_key(binder, "Source");
    table->source.number = bind_key(binder, "Number");
    table->axis = bind_key(binder, "Axis");
    table->x_decimals = bind_key(binder, "XDecimals");
    table->y_decimals = bind_key(binder, "YDecimals");
    table->output = bind_key(binder, "Output");
    table->time_base = read_word(binder, "TimeBase", WORDS("previous", "start"));
    table->time_base_assumed = read_word(binder, "TimeBaseAssumed", WORDS("false", "true"));

    for (guint i = 0; i <= NT_TABLE_POINTS; i++) {
        nt_bindings_set(&binder->bindings, NT_VARIABLE_S, i + 1);

        NtAddress x = bind_key(binder, "X");
        NtAddress y = bind_key(binder, "Y");

        if (x == 0 || y == 0)
            break;
        /* Part of a longer curve would be drawn and previewed wrongly. */
        if (i == NT_TABLE_POINTS)
            return FALSE;
        table->x[i] = x;
        table->y[i] = y;
        table->response[i] = i > 0 ? bind_key(binder, "Response") : 0;
        table->n_points++;
    }
    return table->source.kind != 0 && table->source.number != 0 && table->output != 0 &&
           table->n_points >= 2;
}

static gboolean bind_condition(Binder *binder, NtConditionLayout *condition)
{
    condition->left.kind = bind_key(binder, "LeftSource");
    condition->left.number = bind_key(binder, "LeftNumber");
    condition->right.kind = bind_key(binder, "RightSource");
    condition->right.number = bind_key(binder, "RightNumber");
    condition->comparison = bind_key(binder, "Operator");
    return condition->left.kind != 0 && condition->left.number != 0 && condition->right.kind != 0 &&
           condition->right.number != 0 && condition->comparison != 0;
}

static gboolean bind_logic(Binder *binder, gpointer block)
{
    NtLogicLayout *logic = block;

    logic->enable = bind_key(binder, "Enable");
    logic->selected_table = bind_key(binder, "SelectedTable");
    logic->output = bind_key(binder, "Output");

    gboolean whole = logic->enable != 0 && logic->output != 0;

    for (guint f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        NtFunctionLayout *function = &logic->functions[f];

        nt_bindings_set(&binder->bindings, NT_VARIABLE_Y, f + 1);
        function->table = bind_key(binder, "Table");
        function->combination = bind_key(binder, "Combination");
        whole &= function->table != 0 && function->combination != 0;
        for (guint c = 0; c < NT_LOGIC_CONDITIONS; c++) {
            nt_bindings_set(&binder->bindings, NT_VARIABLE_Z, c + 1);
            whole &= bind_condition(binder, &function->conditions[c]);
        }
    }
    return whole;
}

typedef struct {
    gsize size;
    guint most;
    gboolean (*bind)(Binder *binder, gpointer block);
    const char *const *keys;
} BlockKind;

/* In the order of NtSourceKind. */
static const char *const source_words[] = {
    "none", "received", "input", "constant", "table", "logic", "supply", "temperature", NULL,
};

static const BlockKind block_kinds[NT_SOURCE_KINDS] = {
    [NT_SOURCE_RECEIVED] = {sizeof(NtReceivedLayout), NT_BLOCKS_RECEIVED, bind_received,
                            WORDS("Each", "Value", "Decimals", "Low", "High")},
    [NT_SOURCE_INPUT] = {sizeof(NtInputLayout), MAX_CHANNELS, bind_input,
                         WORDS("Each", "Model", "FieldRange", "FactorDecimals", INPUT_PART_KEYS)},
    [NT_SOURCE_CONSTANT] = {sizeof(NtAddress), NT_BLOCKS_CONSTANTS, bind_value,
                            WORDS("Each", "Value")},
    [NT_SOURCE_TABLE] = {sizeof(NtTableLayout), NT_BLOCKS_TABLES, bind_table,
                         WORDS("Each", "Source", "Number", "Axis", "XDecimals", "YDecimals",
                               "Response", "X", "Y", "Output", "TimeBase", "TimeBaseAssumed")},
    [NT_SOURCE_LOGIC] = {sizeof(NtLogicLayout), NT_BLOCKS_LOGIC, bind_logic,
                         WORDS("Each", "Enable", "SelectedTable", "Output", "Table", "Combination",
                               "LeftSource", "LeftNumber", "RightSource", "RightNumber",
                               "Operator")},
    [NT_SOURCE_SUPPLY] = {sizeof(NtAddress), 1, bind_value, WORDS("Each", "Value")},
    [NT_SOURCE_TEMPERATURE] = {sizeof(NtAddress), 1, bind_value, WORDS("Each", "Value")},
};

/* Binds a block for each entry that fits, and stops at the first that is not whole: the device
 * counts its blocks by position, so those after a gap would get the wrong numbers. */
static gboolean bind_each(const NtDictionary *dictionary, NtSection section, const NtPattern *each,
                          const BlockKind *kind, GArray *blocks, GError **error)
{
    guint n_entries;
    const NtEntry *entries = nt_dictionary_get_entries(dictionary, &n_entries);

    for (guint i = 0; i < n_entries && blocks->len < kind->most; i++) {
        Binder binder = {.section = section, .dictionary = dictionary, .number = blocks->len + 1};

        if (!nt_pattern_match_entry(each, &entries[i], &binder.bindings))
            continue;

        g_autofree gpointer block = g_malloc0(kind->size);
        gboolean whole = kind->bind(&binder, block);

        if (binder.error != NULL) {
            g_propagate_error(error, binder.error);
            return FALSE;
        }
        if (!whole)
            break;
        g_array_append_vals(blocks, block, 1);
    }
    return TRUE;
}

static gboolean read_blocks(NtLayout *self, NtSection section, NtSourceKind kind, GError **error)
{
    g_auto(GStrv) patterns = nt_profile_get_list(section.profile, section.name, "Each");

    if (!nt_section_check_keys(section, block_kinds[kind].keys, error))
        return FALSE;
    if (nt_profile_get_string(section.profile, section.name, "Each") == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("This key is missing. It names one entry of each block."));
        return nt_section_blame(section, "Each", error);
    }

    for (guint i = 0; patterns[i] != NULL && self->blocks[kind]->len == 0; i++) {
        NtPattern each;

        if (!nt_pattern_parse(patterns[i], &each, error))
            return nt_section_blame(section, "Each", error);
        if (!bind_each(nt_datasheet_get_dictionary(self->datasheet), section, &each,
                       &block_kinds[kind], self->blocks[kind], error))
            return FALSE;
    }
    return TRUE;
}

/* In the order of NtCodeSet, each with its options in the order of their enumeration. */
static const char *const code_set_words[] = {
    "source", "axis", "response", "operator", "combination", "mode",
    "sensor", "pull", "polarity", "filter",   NULL,
};

static const char *const *const option_words[NT_N_CODE_SETS] = {
    source_words,
    WORDS("data", "time"),
    WORDS("ignore", "ramp", "jump"),
    WORDS("equal", "not-equal", "greater", "greater-equal", "less", "less-equal"),
    WORDS("default", "all", "any", "and-or", "or-and"),
    WORDS("off", "analog", "digital", "analog-switch"),
    WORDS("voltage", "current", "frequency", "pwm", "counter"),
    WORDS("none", "up", "down"),
    WORDS("normal", "inverse", "latched"),
    WORDS("none", "moving", "repeating"),
};

static gboolean read_codes(NtSection section, const char *const *options, NtCodes *codes,
                           GError **error)
{
    g_auto(GStrv) assumed = nt_profile_get_list(section.profile, section.name, "Assumed");
    const char *keys[NT_CODE_OPTIONS + 2] = {"Assumed"};

    for (guint i = 0; options[i] != NULL; i++) {
        const char *text = nt_section_get(section, options[i]);

        keys[i + 1] = options[i];
        if (text != NULL && !nt_profile_number_parse(text, &codes->codes[i], error))
            return nt_section_blame(section, options[i], error);
    }
    for (guint i = 0; assumed[i] != NULL; i++) {
        int option = nt_find_word(options, assumed[i]);

        if (option < 0) {
            g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("“%s” is not a key of this section."),
                        assumed[i]);
            return nt_section_blame(section, "Assumed", error);
        }
        codes->assumed[option] = TRUE;
    }
    return nt_section_check_keys(section, keys, error);
}

/* The position among `words` of what follows the first word of a heading, or -1. */
static int read_subject(NtSection section, const char *const *words, GError **error)
{
    g_autofree char *subject = g_strdup(section.name + strcspn(section.name, " \t"));
    int position = nt_find_word(words, g_strstrip(subject));

    if (position < 0) {
        g_autofree char *known = g_strjoinv(", ", (GStrv)words);

        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("The heading must end in one of: %s."),
                    known);
        nt_section_blame(section, NULL, error);
    }
    return position;
}

gboolean nt_layout_read_profile(NtLayout *self, GError **error)
{
    const NtProfile *profile = nt_datasheet_get_profile(self->datasheet);
    g_auto(GStrv) block_sections = nt_profile_list_sections(profile, "Block");
    g_auto(GStrv) code_sections = nt_profile_list_sections(profile, "Codes");

    for (guint kind = NT_SOURCE_NONE + 1; kind < NT_SOURCE_KINDS; kind++)
        self->blocks[kind] = g_array_new(FALSE, FALSE, block_kinds[kind].size);
    for (guint set = 0; set < NT_N_CODE_SETS; set++) {
        for (guint option = 0; option < NT_CODE_OPTIONS; option++)
            self->codes[set].codes[option] = -1;
    }

    for (guint i = 0; block_sections[i] != NULL; i++) {
        NtSection section = {profile, block_sections[i]};
        int position = read_subject(section, source_words + 1, error);

        if (position < 0 || !read_blocks(self, section, position + 1, error))
            return FALSE;
    }
    for (guint i = 0; code_sections[i] != NULL; i++) {
        NtSection section = {profile, code_sections[i]};
        int set = read_subject(section, code_set_words, error);

        if (set < 0 || !read_codes(section, option_words[set], &self->codes[set], error))
            return FALSE;
    }
    return TRUE;
}
