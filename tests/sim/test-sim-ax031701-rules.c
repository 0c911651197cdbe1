/* Expected values are from tables 5 and 9 to 11 and section 1.4 of the manual UMAX031701. */
#include "sim/rig.h"

#define INVALID 0x06090030
#define TOO_HIGH 0x06090031
#define TOO_LOW 0x06090032

typedef struct {
    NtAddress address;
    gint64 value;
} Write;

#define MAX_WRITES 4

/* clang-format off */
#define CURRENT {0x611001, 50}
#define FREQUENCY {0x611001, 60}
#define PWM {0x611001, 10000}
#define COUNTER {0x611001, 10010}
#define SECOND_RANGE {0x210001, 1}
#define HERTZ {0x210101, 0}
#define FROM_INPUT {0x301000, 2}, {0x301100, 1}
#define BY_TIME {0x301401, 1}
/* clang-format on */

static NtSimRig *rig_after(const Write *writes)
{
    NtSimRig *rig = nt_sim_rig_new("ax031701@127");

    for (guint i = 0; i < MAX_WRITES && writes[i].address != 0; i++)
        nt_sim_rig_write(rig, writes[i].address, writes[i].value);
    return rig;
}

static const struct {
    Write writes[MAX_WRITES];
    guint16 decimals, span_start, scaling_1, scaling_2, span_end, hysteresis;
} sensors[] = {
    {{{0x712001, 600}, {0x611001, 40}}, 3, 200, 500, 4500, 4800, 100},
    {{SECOND_RANGE}, 3, 200, 500, 9500, 9800, 200},
    {{SECOND_RANGE, CURRENT}, 3, 0, 0, 20000, 20000, 250},
    {{CURRENT, SECOND_RANGE}, 3, 1000, 4000, 20000, 21000, 250},
    {{FREQUENCY}, 1, 500, 1000, 30000, 33000, 100},
    {{FREQUENCY, HERTZ}, 0, 100, 150, 2400, 2500, 5},
    {{PWM}, 1, 10, 50, 950, 990, 10},
    {{COUNTER}, 0, 0, 0, 60000, 60000, 60000},
    {{COUNTER, {0x210001, 2}}, 3, 0, 0, 60000, 60000, 60000},
    {{{0x611201, 10}}, 0, 0, 0, 1, 1, 0},
    {{{0x611201, 10}, {0x611201, 1}}, 3, 200, 500, 4500, 4800, 100},
};

NT_TEST_EACH(a_change_of_sensor_loads_its_defaults, sensors)
{
    g_autoptr(NtSimRig) rig = rig_after(sensors[_i].writes);

    ck_assert_int_eq(nt_sim_rig_read(rig, 0x210201), sensors[_i].decimals);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x613201), sensors[_i].decimals);
    ck_assert_int_eq((guint16)nt_sim_rig_read(rig, 0x714801), sensors[_i].span_start);
    ck_assert_int_eq((guint16)nt_sim_rig_read(rig, 0x712001), sensors[_i].scaling_1);
    ck_assert_int_eq((guint16)nt_sim_rig_read(rig, 0x712101), sensors[_i].scaling_1);
    ck_assert_int_eq((guint16)nt_sim_rig_read(rig, 0x712201), sensors[_i].scaling_2);
    ck_assert_int_eq((guint16)nt_sim_rig_read(rig, 0x712301), sensors[_i].scaling_2);
    ck_assert_int_eq((guint16)nt_sim_rig_read(rig, 0x714901), sensors[_i].span_end);
    ck_assert_int_eq((guint16)nt_sim_rig_read(rig, 0x211101), sensors[_i].hysteresis);
}

NT_TEST_EACH(the_default_signal_raises_no_fault_on_any_sensor, sensors)
{
    g_autoptr(NtSimRig) rig = rig_after(sensors[_i].writes);

    nt_assert_frames(nt_sim_rig_wait(rig, 30000), "");
}

static const struct {
    Write writes[MAX_WRITES];
    Write result;
} effects[] = {
    {{SECOND_RANGE, PWM}, {0x210001, 0}},
    {{{0x202001, 2}, CURRENT}, {0x202001, 0}},
    {{{0x202001, 2}, PWM}, {0x202001, 2}},
    {{{0x712001, 600}, {0x611201, 20}}, {0x712001, 600}},
    {{{0x712001, 600}, HERTZ}, {0x712001, 600}},
    {{FREQUENCY, {0x712001, 600}, {0x210101, 4}}, {0x712001, 600}},
    {{{0x301200, 3}, BY_TIME}, {0x301200, 0}},
    {{{0x301501, 5}, BY_TIME}, {0x301501, 0}},
    {{{0x301601, 5}, BY_TIME}, {0x301601, 0}},
    {{FROM_INPUT}, {0x301501, 500}},
    {{FROM_INPUT}, {0x301502, 900}},
    {{FROM_INPUT}, {0x30150B, 4500}},
    {{FROM_INPUT}, {0x30250B, 100}},
    {{FROM_INPUT, {0x301502, 600}, {0x301100, 1}}, {0x301502, 600}},
    {{BY_TIME, FROM_INPUT}, {0x30150B, 100}},
    {{{0x301000, 3}, {0x301100, 3}}, {0x30150B, 100}},
};

NT_TEST_EACH(a_write_has_its_side_effects_and_no_others, effects)
{
    g_autoptr(NtSimRig) rig = rig_after(effects[_i].writes);

    ck_assert_int_eq(nt_sim_rig_read(rig, effects[_i].result.address), effects[_i].result.value);
}

NT_TEST(x_points_can_be_left_alone_by_a_change_of_source)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    nt_sim_device_set_options(rig->device, NT_SIM_KEEP_X_POINTS);
    nt_sim_rig_write(rig, 0x301000, 2);
    nt_sim_rig_write(rig, 0x301100, 1);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x30150B), 100);
}

static const struct {
    Write writes[MAX_WRITES];
    NtAddress address;
    gint64 least;
    gint64 most;
} ranges[] = {
    {{{0}}, 0x714801, 0, 500},
    {{{0}}, 0x712001, 200, 4500},
    {{{0}}, 0x712201, 500, 4800},
    {{{0}}, 0x714901, 4500, 5500},
    {{{0}}, 0x211101, 0, 500},
    {{{0x714901, 5500}}, 0x712201, 500, 5000},
    {{SECOND_RANGE}, 0x714901, 9500, 11000},
    {{CURRENT, SECOND_RANGE}, 0x712001, 4000, 20000},
    {{CURRENT}, 0x211101, 0, 2000},
    {{FREQUENCY, HERTZ}, 0x714801, 1, 150},
    {{FREQUENCY, {0x714901, 65000}}, 0x712201, 1000, 60000},
    {{PWM}, 0x714901, 950, 1100},
    {{{0}}, 0x252003, G_MININT16, 999},
    {{{0}}, 0x301502, 0, 20},
    {{FROM_INPUT}, 0x301501, 0, 900},
    {{FROM_INPUT}, 0x30150B, 4100, 4500},
    {{{0x252002, -400}, {0x306000, 1}, {0x306100, 2}}, 0x306501, -400, -260},
    {{BY_TIME}, 0x301501, 0, 0},
    {{BY_TIME, FROM_INPUT}, 0x301502, 1, 86400000},
};

NT_TEST_EACH(a_value_is_held_within_its_range, ranges)
{
    g_autoptr(NtSimRig) rig = rig_after(ranges[_i].writes);
    NtAddress address = ranges[_i].address;

    if (ranges[_i].least > G_MININT16)
        ck_assert_uint_eq(nt_sim_rig_try_write(rig, address, ranges[_i].least - 1), TOO_LOW);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, address, ranges[_i].most + 1), TOO_HIGH);
    nt_sim_rig_write(rig, address, ranges[_i].least);
    nt_sim_rig_write(rig, address, ranges[_i].most);
}

static const struct {
    Write writes[MAX_WRITES];
    Write refused;
    guint32 abort;
} refusals[] = {
    {{{0}}, {0x611001, 41}, INVALID},
    {{{0}}, {0x611201, 2}, INVALID},
    {{{0}}, {0x210001, 2}, INVALID},
    {{PWM}, SECOND_RANGE, INVALID},
    {{{0}}, {0x301000, 8}, INVALID},
    {{{0}}, {0x443303, 8}, INVALID},
    {{{0}}, {0x301100, 7}, TOO_HIGH},
    {{{0}}, {0x411102, 7}, TOO_HIGH},
    {{{0}}, {0x301401, 2}, TOO_HIGH},
    {{{0}}, {0x101700, 9}, TOO_LOW},
    {{{0}}, {0x252201, 0}, TOO_LOW},
    {{{0}}, {0x61A101, 0}, TOO_LOW},
    {{{0}}, {0x501002, 0}, 0x06010002},
    {{{0}}, {0x180002, 1}, 0x06010002},
    /* The factory's value is no exception to the order. */
    {{{0x712001, 4500}, {0x714801, 600}}, {0x712001, 500}, TOO_LOW},
};

NT_TEST_EACH(what_the_manual_does_not_allow_is_refused_and_changes_nothing, refusals)
{
    g_autoptr(NtSimRig) rig = rig_after(refusals[_i].writes);
    const Write *write = &refusals[_i].refused;
    gint64 before = nt_sim_rig_read(rig, write->address);

    ck_assert_uint_eq(nt_sim_rig_try_write(rig, write->address, write->value), refusals[_i].abort);
    ck_assert_int_eq(nt_sim_rig_read(rig, write->address), before);
}

NT_TEST(a_narrower_source_leaves_points_outside_its_range)
{
    g_autoptr(NtSimRig) rig = rig_after((const Write[MAX_WRITES]){FROM_INPUT, {0x712201, 4200}});

    ck_assert_int_eq(nt_sim_rig_read(rig, 0x30150B), 4500);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x30150B, 4500), TOO_HIGH);
}
