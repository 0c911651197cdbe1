/* The profile and the simulator are two separate readings of the AX031701's manual. */
#include "sim/rig.h"
#include "tuning/settings.h"

#define WRITES 12000
#define NODE "ax031701@127"

typedef struct {
    GRand *random;
    NtSimRig *rig;
    NtTestSettings *settings;
    const NtDictionary *dictionary;
    GPtrArray *entries; /* the settings of the blocks, those with most rules several times */
} Trial;

static guint weigh(const NtEntry *entry)
{
    guint16 index = NT_ADDRESS_INDEX(entry->address);
    gboolean is_table = index >> 8 == 0x30;

    if (index >> 8 == 0x71 || index >> 8 == 0x61 || index >> 8 == 0x21)
        return 12;
    if (is_table && ((index & 0xF) <= 1 || ((index & 0xF) == 4 && (entry->address & 0xFF) == 1)))
        return 6;
    return is_table && (index & 0xF) == 5 ? 3 : 1;
}

static void trial_init(Trial *trial, guint32 seed)
{
    guint n_entries;

    trial->random = g_rand_new_with_seed(seed);
    trial->rig = nt_sim_rig_new(NODE);
    trial->settings = nt_test_settings_open("ax031701");
    trial->dictionary = nt_datasheet_get_dictionary(trial->settings->datasheet);
    trial->entries = g_ptr_array_new();

    const NtEntry *entries = nt_dictionary_get_entries(trial->dictionary, &n_entries);

    for (const NtEntry *entry = entries; entry < entries + n_entries; entry++) {
        NtMeaning meaning;

        nt_datasheet_describe(trial->settings->datasheet, entry, NULL, &meaning);
        if (meaning.role != NT_ROLE_SETTING || entry->type == NT_REAL32 ||
            (entry->address < NT_ADDRESS(0x2000, 0) && entry->address != NT_ADDRESS(0x1017, 0)))
            continue;
        for (guint i = 0; i < weigh(entry); i++)
            g_ptr_array_add(trial->entries, (gpointer)entry);
    }
}

static void trial_clear(Trial *trial)
{
    g_rand_free(trial->random);
    nt_sim_rig_free(trial->rig);
    g_ptr_array_unref(trial->entries);
}

/* Mostly at or just past the ends of what the rules allow, where readings would differ. */
static NtValue *pick_value(Trial *trial, const NtEntry *entry)
{
    GRand *random = trial->random;
    NtTestSettings *settings = trial->settings;
    NtInterval legal;
    NtMeaning meaning;
    double number;

    nt_rules_get_interval(settings->rules, entry->address, NT_BOUND_ALL, &settings->values, &legal);
    nt_datasheet_describe(settings->datasheet, entry, &settings->values, &meaning);
    switch (g_rand_int_range(random, 0, meaning.n_choices > 0 ? 10 : 5)) {
    case 0:
        number = legal.low - g_rand_int_range(random, 0, 2);
        break;
    case 1:
        number = legal.high + g_rand_int_range(random, 0, 2);
        break;
    case 2:
        number = g_rand_int_range(random, 0, 12);
        break;
    case 3:
    case 4:
        number = g_rand_double_range(random, legal.low, legal.high);
        break;
    default:
        number = meaning.choices[g_rand_int_range(random, 0, meaning.n_choices)].value;
    }
    return nt_value_new_int(entry->type, entry->type == NT_BOOLEAN ? number > 0 : (gint64)number);
}

static void assert_same(const Trial *trial, NtAddress address, NtAddress written)
{
    const NtValueSource *values = &trial->settings->values;
    g_autoptr(NtValue) held = nt_sim_device_peek(trial->rig->device, address);
    NtValue *predicted = values->get(values->data, address);

    if (!nt_value_equal(held, predicted)) {
        ck_abort_msg("after %06X, %06X is %g and not %g", written, address,
                     nt_value_get_number(held), nt_value_get_number(predicted));
    }
}

/* Returns whether both accepted it. */
static gboolean write_to_both(Trial *trial)
{
    const NtEntry *entry =
        trial->entries->pdata[g_rand_int_range(trial->random, 0, trial->entries->len)];
    NtTestSettings *settings = trial->settings;
    g_autoptr(NtValue) value = pick_value(trial, entry);
    g_autoptr(GError) error = NULL;
    guint32 abort_code = nt_sim_rig_try_write(trial->rig, entry->address, nt_value_get_int(value));

    nt_rules_check_write(settings->rules, entry->address, value, &settings->values, &error);
    if ((abort_code == 0) != (error == NULL)) {
        ck_abort_msg("%06X = %g: abort code %08X, but the rules say: %s", entry->address,
                     nt_value_get_number(value), abort_code, error ? error->message : "yes");
    }
    if (error != NULL)
        return FALSE;

    nt_test_settings_accept(settings, entry->address, value);
    for (guint i = 0; i < trial->entries->len; i++) {
        if (i == 0 || trial->entries->pdata[i] != trial->entries->pdata[i - 1])
            assert_same(trial, ((NtEntry *)trial->entries->pdata[i])->address, entry->address);
    }
    assert_same(trial, NT_ADDRESS(0x2102, 1), entry->address);
    return TRUE;
}

static const guint32 seeds[] = {1, 2, 3};

NT_TEST_EACH(both_accept_the_same_writes_with_the_same_side_effects, seeds)
{
    guint accepted = 0;
    Trial trial;

    trial_init(&trial, seeds[_i]);
    for (guint i = 0; i < WRITES; i++)
        accepted += write_to_both(&trial);
    ck_assert_uint_gt(accepted, WRITES / 2);
    ck_assert_uint_gt(WRITES - accepted, WRITES / 10);
    trial_clear(&trial);
}
