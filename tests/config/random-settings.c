#include "config/random-settings.h"

#include "core/protocol/pdo.h"

#define N_POINTS 11
#define N_TABLES 6
#define N_RECEIVED 6
#define DAY_MS 86400000

enum {
    NONE,
    RECEIVED,
    INPUT,
    CONSTANT,
    TABLE,
    LOGIC,
    SUPPLY,
    TEMPERATURE
};

typedef struct {
    GRand *rand;
    NtConfig *config;
    GArray *settings;
    gboolean strays;
    const guint32 *next_seed;
    int low[TABLE + 1][N_TABLES]; /* the scaling values of each source */
    int high[TABLE + 1][N_TABLES];
} Dice;

/* Tables 5, 9 and 11 of the manual. */
static const struct {
    int sensor, range, rpm, decimals;
    int least_span, least_scaling, max, max_span, max_hysteresis;
} inputs[] = {
    {40, 0, -1, 3, 0, 0, 5000, 5500, 500},        {40, 1, -1, 3, 0, 0, 10000, 11000, 1000},
    {50, 0, -1, 3, 0, 0, 20000, 22000, 2000},     {50, 1, -1, 3, 0, 4000, 20000, 22000, 2000},
    {60, 0, FALSE, 0, 1, 1, 20000, 22000, 2000},  {60, 0, TRUE, 1, 0, 0, 60000, 65535, 6000},
    {10000, 0, -1, 1, 0, 0, 1000, 1100, 100},     {10010, 0, -1, 0, 0, 0, 60000, 60000, 60000},
    {10010, 2, -1, 3, 0, 0, 60000, 60000, 60000},
};

static void begin_part(Dice *dice)
{
    g_rand_set_seed(dice->rand, *dice->next_seed++);
}

/* Both ends are included, and come up often. */
static int pick(Dice *dice, int low, int high)
{
    int luck = g_rand_int_range(dice->rand, 0, 8);
    return luck == 0 ? low : luck == 1 ? high : g_rand_int_range(dice->rand, low, high + 1);
}

static gboolean one_in(Dice *dice, int n)
{
    return g_rand_int_range(dice->rand, 0, n) == 0;
}

static int put(Dice *dice, guint16 index, guint8 sub, gint64 number)
{
    NtAddress address = NT_ADDRESS(index, sub);
    const NtEntry *entry = nt_dictionary_find(nt_config_get_dictionary(dice->config), address);
    NtSetting setting = {address, nt_value_new_int(entry->type, number)};

    g_array_append_val(dice->settings, setting);
    return (int)number;
}

static void roll_input(Dice *dice)
{
    static const int modes[] = {0, 1, 1, 1, 10, 20};
    int mode = put(dice, 0x6112, 1, modes[g_rand_int_range(dice->rand, 0, G_N_ELEMENTS(modes))]);
    int kind = g_rand_int_range(dice->rand, 0, G_N_ELEMENTS(inputs));
    gboolean digital = mode == 10;
    int max = digital ? 1 : inputs[kind].max;

    put(dice, 0x6110, 1, inputs[kind].sensor);
    put(dice, 0x2100, 1, inputs[kind].range);
    put(dice, 0x2101, 1,
        inputs[kind].rpm == FALSE ? 0 : pick(dice, inputs[kind].rpm == TRUE, 1000));
    put(dice, 0x2102, 1, digital ? 0 : inputs[kind].decimals);
    put(dice, 0x2020, 1, pick(dice, 0, 2));

    int low = put(dice, 0x7120, 1, pick(dice, digital ? 0 : inputs[kind].least_scaling, max));
    int high = put(dice, 0x7122, 1, pick(dice, low, max));
    put(dice, 0x7148, 1, pick(dice, digital ? 0 : inputs[kind].least_span, low));
    put(dice, 0x7149, 1, pick(dice, high, digital ? 1 : inputs[kind].max_span));
    put(dice, 0x2111, 1, digital ? 0 : pick(dice, 0, inputs[kind].max_hysteresis));
    put(dice, 0x7121, 1, pick(dice, 0, 30000));
    put(dice, 0x7123, 1, pick(dice, 0, 30000));
    put(dice, 0x6132, 1, pick(dice, 0, 4));
    put(dice, 0x61A0, 1, pick(dice, 0, 2));
    put(dice, 0x61A1, 1, pick(dice, 1, 1000));
    dice->low[INPUT][0] = low;
    dice->high[INPUT][0] = high;
}

static void roll_received(Dice *dice)
{
    for (int i = 0; i < N_RECEIVED; i++) {
        int low = put(dice, 0x2520, i + 1, pick(dice, -30000, 29999));
        dice->low[RECEIVED][i] = low;
        dice->high[RECEIVED][i] = put(dice, 0x2522, i + 1, pick(dice, low + 1, 30000));
    }
}

static void roll_y(Dice *dice, int table, gboolean is_time)
{
    guint16 base = 0x3010 + 0x10 * table;
    gboolean percent = one_in(dice, 2);
    int least = G_MAXINT;
    int greatest = G_MININT;

    put(dice, base + 3, 0, 0);
    for (int i = 0; i < N_POINTS; i++) {
        int y = percent ? pick(dice, 0, 100) : pick(dice, -20000, 20000);
        y = put(dice, base + 6, i + 1, is_time && i == 0 ? 0 : y);
        least = MIN(least, y);
        greatest = MAX(greatest, y);
        put(dice, base + 4, i + 1, i == 0 ? is_time : pick(dice, 0, 2));
    }
    percent = least >= 0 && greatest <= 100;
    dice->low[TABLE][table] = percent ? 0 : least;
    dice->high[TABLE][table] = percent ? 100 : greatest;
}

static int compare_ints(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static void roll_x(Dice *dice, int table, gboolean is_time)
{
    static const int sources[] = {NONE, RECEIVED, RECEIVED, INPUT, INPUT, CONSTANT, TABLE, SUPPLY};
    guint16 base = 0x3010 + 0x10 * table;
    int source =
        put(dice, base, 0, sources[g_rand_int_range(dice->rand, 0, G_N_ELEMENTS(sources))]);
    gboolean is_one = source == INPUT || source == SUPPLY;
    int number = put(dice, base + 1, 0, source == NONE ? 0 : is_one ? 1 : pick(dice, 1, N_TABLES));
    gboolean has_range = source == RECEIVED || source == INPUT || source == TABLE;
    gboolean strays = dice->strays && source == RECEIVED && one_in(dice, 2);
    int low = has_range && !strays ? MIN(0, dice->low[source][number - 1]) : -32000;
    int high = has_range && !strays ? dice->high[source][number - 1] : 32000;
    int x[N_POINTS];

    for (int i = 0; i < N_POINTS; i++)
        x[i] = is_time ? (i == 0 ? 0 : pick(dice, 1, DAY_MS)) : pick(dice, low, high);
    if (!is_time)
        qsort(x, N_POINTS, sizeof x[0], compare_ints);
    for (int i = 0; i < N_POINTS; i++)
        put(dice, base + 5, i + 1, x[i]);
    put(dice, base + 2, 0, is_time ? 0 : pick(dice, 0, 4));
}

static void roll_logic(Dice *dice)
{
    int block = pick(dice, 1, 4);
    int function = pick(dice, 1, 3);
    guint16 condition = 0x4000 + 0x100 * block + 0x10 * function + pick(dice, 1, 3);

    put(dice, 0x4000, block, pick(dice, 0, 1));
    put(dice, 0x4001 + 0x100 * block, function, pick(dice, 1, N_TABLES));
    put(dice, 0x4002 + 0x100 * block, function, pick(dice, 0, 4));
    put(dice, condition, 1, RECEIVED);
    put(dice, condition, 2, pick(dice, 1, N_RECEIVED));
    put(dice, condition, 5, pick(dice, 0, 5));
}

static void roll_pdo(Dice *dice, gboolean is_rpdo, int number)
{
    static const guint32 outgoing[] = {0x71000110, 0x71300110, 0x30170010, 0x40200210};
    guint16 index = (is_rpdo ? NT_RPDO_COMMUNICATION_INDEX : NT_TPDO_COMMUNICATION_INDEX) + number;
    guint32 identifier =
        (is_rpdo ? 0x200 : 0x180) + 0x100 * number +
        (one_in(dice, 2) ? nt_config_get_node_id(dice->config) : pick(dice, 32, 99));
    int count = put(dice, index + 0x200, 0, pick(dice, 0, 4));

    put(dice, index, NT_PDO_SUB_COB_ID,
        identifier | NT_COB_ID_NO_RTR | (count == 0 || one_in(dice, 3) ? NT_COB_ID_DISABLED : 0));
    put(dice, index, NT_PDO_SUB_INHIBIT_TIME, pick(dice, 0, 1) * 100);
    put(dice, index, NT_PDO_SUB_EVENT_TIMER, pick(dice, 0, 2) * 500);
    for (int sub = 1; sub <= 4; sub++) {
        guint32 mapped =
            is_rpdo ? 0x25000010U + 0x100 * pick(dice, 1, 6) : outgoing[pick(dice, 0, 3)];
        put(dice, index + 0x200, sub, sub <= count ? mapped : 0);
    }
}

static void roll_heartbeats(Dice *dice)
{
    int first_node = pick(dice, 0, 3);

    for (int i = 0; i < 4; i++)
        put(dice, 0x1016, i + 1, one_in(dice, 2) ? 0 : (10 + (first_node + i) % 4) << 16 | 5000);
    put(dice, 0x1017, 0, one_in(dice, 2) ? 0 : pick(dice, 500, 5000));
}

static void clear_setting(gpointer data)
{
    nt_value_unref(((NtSetting *)data)->value);
}

void nt_recipe_vary(NtRecipe *self, GRand *rand, int percent)
{
    for (int i = 0; i < NT_RECIPE_N_PARTS; i++) {
        if (g_rand_int_range(rand, 0, 100) < percent)
            self->seeds[i] = g_rand_int(rand);
    }
}

void nt_recipe_follow(const NtRecipe *self, NtConfig *config)
{
    void (*const single_parts[])(Dice *) = {roll_input, roll_received, roll_logic, roll_heartbeats};
    g_autoptr(GArray) settings = g_array_new(FALSE, FALSE, sizeof(NtSetting));
    g_autoptr(GRand) rand = g_rand_new_with_seed(0);
    Dice dice = {rand, config, settings, self->strays, self->seeds, {{0}}, {{0}}};
    gboolean is_time[N_TABLES];

    g_array_set_clear_func(settings, clear_setting);
    for (gsize i = 0; i < G_N_ELEMENTS(single_parts); i++) {
        begin_part(&dice);
        single_parts[i](&dice);
    }
    for (int i = 0; i < 8; i++) {
        begin_part(&dice);
        roll_pdo(&dice, i % 2, i / 2);
    }
    for (int i = 0; i < N_TABLES; i++) {
        begin_part(&dice);
        is_time[i] = one_in(&dice, 4);
        roll_y(&dice, i, is_time[i]);
    }
    for (int i = 0; i < N_TABLES; i++) {
        begin_part(&dice);
        roll_x(&dice, i, is_time[i]);
    }
    nt_config_update_baseline(config, (NtSetting *)settings->data, settings->len);
}

void nt_test_poke_config(NtSimDevice *device, NtConfig *config)
{
    guint n_entries;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(config), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        NtAddress address = entries[i].address;
        NtValue *value = nt_config_get(config, address);
        if (value && (nt_config_is_setting(config, address) || address == NT_ADDRESS(0x2102, 1)))
            nt_sim_device_poke(device, address, value);
    }
}
