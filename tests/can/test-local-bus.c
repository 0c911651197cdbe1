#include "can/bus-helpers.h"
#include "core/base/error.h"
#include "core/can/local-bus.h"

#define START NT_VIRTUAL_CLOCK_START_US
#define MS G_TIME_SPAN_MILLISECOND

/* Sends its frames at `due_us`, and again every `period_us` if that is set. */
typedef struct {
    NtFrame frames[4];
    guint n_frames;
    gint64 due_us;
    gint64 period_us;
    guint n_heard;
    NtFrame last_heard;
    gboolean destroyed;
} Talker;

static void talker_receive(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    Talker *talker = data;

    talker->n_heard++;
    talker->last_heard = *frame;
}

static gint64 talker_advance(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    Talker *talker = data;

    if (now_us >= talker->due_us) {
        for (guint i = 0; i < talker->n_frames; i++)
            sink->send(&talker->frames[i], sink->data);
        talker->due_us = talker->period_us != 0 ? now_us + talker->period_us : NT_NEVER;
    }
    return talker->due_us;
}

static void talker_destroy(gpointer data)
{
    ((Talker *)data)->destroyed = TRUE;
}

static void attach(NtBus *bus, Talker *talker)
{
    nt_local_bus_attach(bus, &(NtStation){talker_receive, talker_advance, talker_destroy, talker});
}

static NtBus *new_bus(void)
{
    return nt_local_bus_new("test", 125000, NT_CLOCK_VIRTUAL);
}

/* 55 + 10n bits, or 80 + 10n, of 8 µs each. */
static const struct {
    NtFrame frame;
    gint64 duration_us;
} durations[] = {
    {{.id = 0x80}, 440},
    {{.id = 0x601, .length = 8}, 1080},
    {{.id = 0x601, .length = 8, .flags = NT_FRAME_EXTENDED}, 1280},
    {{.id = 0x701, .length = 1, .flags = NT_FRAME_REMOTE}, 440},
};

NT_TEST_EACH(a_frame_comes_back_when_it_has_crossed_the_wire, durations)
{
    Talker listener = {0};
    g_autoptr(NtBus) bus = new_bus();

    attach(bus, &listener);
    ck_assert(nt_bus_send(bus, &durations[_i].frame, NULL));
    NtFrame echo = nt_test_bus_next(bus);

    ck_assert_int_eq(echo.time_us, START + durations[_i].duration_us);
    ck_assert_int_eq(nt_bus_now(bus), echo.time_us);
    ck_assert_int_eq(echo.flags, durations[_i].frame.flags | NT_FRAME_SENT);
    ck_assert_int_eq(listener.last_heard.flags, durations[_i].frame.flags);
    ck_assert_int_eq(listener.last_heard.time_us, echo.time_us);
}

NT_TEST(senders_arbitrate_by_identifier_and_each_keeps_its_own_order)
{
    Talker first = {.frames = {{.id = 0x300}, {.id = 0x100}}, .n_frames = 2};
    Talker second = {.frames = {{.id = 0x200}, {.id = 0x500}}, .n_frames = 2};
    const guint32 expected[] = {0x200, 0x300, 0x100, 0x400, 0x050, 0x500};
    g_autoptr(NtBus) bus = new_bus();

    attach(bus, &first);
    attach(bus, &second);
    nt_test_bus_send(bus, 0x400, 0);
    nt_test_bus_send(bus, 0x050, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(expected); i++)
        ck_assert_uint_eq(nt_test_bus_next(bus).id, expected[i]);
    ck_assert_uint_eq(first.n_heard, 4);
}

NT_TEST(with_equal_base_identifiers_data_beats_remote_beats_extended)
{
    Talker talkers[] = {
        {.frames = {{.id = 0x124}}, .n_frames = 1},
        {.frames = {{.id = 0x123 << 18, .flags = NT_FRAME_EXTENDED}}, .n_frames = 1},
        {.frames = {{.id = 0x123, .flags = NT_FRAME_REMOTE}}, .n_frames = 1},
        {.frames = {{.id = 0x123}}, .n_frames = 1},
    };
    g_autoptr(NtBus) bus = new_bus();

    for (gsize i = 0; i < G_N_ELEMENTS(talkers); i++)
        attach(bus, &talkers[i]);
    for (gsize i = G_N_ELEMENTS(talkers); i-- > 0;) {
        NtFrame frame = nt_test_bus_next(bus);
        ck_assert_uint_eq(frame.id, talkers[i].frames[0].id);
        ck_assert_uint_eq(frame.flags, talkers[i].frames[0].flags);
    }
}

NT_TEST(a_frame_on_the_wire_is_not_interrupted)
{
    Talker urgent = {.frames = {{.id = 0}}, .n_frames = 1, .due_us = START + 100};
    g_autoptr(NtBus) bus = new_bus();

    attach(bus, &urgent);
    nt_test_bus_send(bus, 0x7FF, 0);
    ck_assert_uint_eq(nt_test_bus_next(bus).id, 0x7FF);
    ck_assert_int_eq(nt_test_bus_next(bus).time_us, START + 760 + 440);
}

NT_TEST(the_virtual_clock_jumps_to_the_deadline)
{
    g_autoptr(NtBus) bus = new_bus();
    NtFrame frame;

    ck_assert(nt_bus_has_virtual_clock(bus));
    ck_assert_uint_eq(nt_bus_receive(bus, &frame, 1, START + G_TIME_SPAN_DAY), 0);
    ck_assert_int_eq(nt_bus_now(bus), START + G_TIME_SPAN_DAY);
}

NT_TEST(without_a_bit_rate_frames_take_no_time)
{
    g_autoptr(NtBus) bus = nt_local_bus_new("test", 0, NT_CLOCK_VIRTUAL);
    NtFrame frames[100];

    /* Taking some out in between makes the queue grow while it is wrapped around. */
    for (guint i = 0; i < 10; i++)
        nt_test_bus_send(bus, 1, i);
    ck_assert_uint_eq(nt_bus_receive(bus, frames, 7, NT_NEVER), 7);
    for (guint i = 10; i < 100; i++)
        nt_test_bus_send(bus, 1, i);
    ck_assert_uint_eq(nt_bus_receive(bus, frames + 7, 100, NT_NEVER), 93);

    for (guint i = 0; i < 100; i++)
        ck_assert_uint_eq(nt_test_bus_frame_number(&frames[i]), i);
    ck_assert_int_eq(frames[99].time_us, START);
}

NT_TEST(on_the_real_clock_frames_keep_exact_time_however_late_they_are_read)
{
    Talker talker = {.frames = {{.id = 0x181}}, .n_frames = 1, .period_us = 2 * MS};
    g_autoptr(NtBus) bus = nt_local_bus_new("test", 125000, NT_CLOCK_REAL);

    attach(bus, &talker);
    gint64 first_us = nt_test_bus_next(bus).time_us;
    for (int i = 1; i <= 10; i++) {
        ck_assert_int_eq(nt_test_bus_next(bus).time_us, first_us + i * 2 * MS);
        ck_assert_int_ge(nt_bus_now(bus), first_us + i * 2 * MS);
    }
}

static const NtBusState losses[] = {NT_BUS_OFF, NT_BUS_DOWN, NT_BUS_GONE};

NT_TEST_EACH(a_lost_link_refuses_frames_and_replays_none, losses)
{
    Talker talker = {.frames = {{.id = 0x701}}, .n_frames = 1, .period_us = 100 * MS};
    Talker listener = {0};
    g_autoptr(NtBus) bus = new_bus();
    g_autoptr(GError) error = NULL;

    attach(bus, &talker);
    attach(bus, &listener);
    nt_test_bus_send(bus, 0x601, 0);
    nt_local_bus_set_state(bus, losses[_i]);
    ck_assert(!nt_bus_send(bus, &(NtFrame){0}, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_LINK));

    while (nt_bus_now(bus) < START + 250 * MS)
        nt_test_bus_idle(bus);
    nt_local_bus_set_state(bus, NT_BUS_ACTIVE);
    ck_assert_int_eq(nt_test_bus_next(bus).time_us, START + 300 * MS + 440);
    ck_assert_uint_eq(talker.n_heard, 0);
    ck_assert_uint_eq(listener.n_heard, 4);
}

NT_TEST(a_loss_between_two_calls_still_discards_the_queue)
{
    g_autoptr(NtBus) bus = new_bus();

    nt_test_bus_send(bus, 1, 0);
    nt_local_bus_set_state(bus, NT_BUS_DOWN);
    nt_local_bus_set_state(bus, NT_BUS_PASSIVE);
    nt_test_bus_send(bus, 2, 0);
    ck_assert_uint_eq(nt_test_bus_next(bus).id, 2);
}

NT_TEST(the_queue_has_a_limit_and_can_be_discarded)
{
    g_autoptr(NtBus) bus = new_bus();
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < NT_BUS_MAX_UNSENT; i++)
        nt_test_bus_send(bus, 1, i);
    ck_assert(!nt_bus_send(bus, &(NtFrame){0}, &error));
    nt_assert_contains(error->message, "32768");

    nt_bus_discard_unsent(bus);
    nt_test_bus_idle(bus);
}

static const NtFrame unsendable[] = {
    {.id = 0x800},          {.id = 0x20000000, .flags = NT_FRAME_EXTENDED},
    {.length = 9},          {.flags = NT_FRAME_ERROR},
    {.flags = NT_FRAME_FD},
};

NT_TEST_EACH(what_is_no_classic_frame_is_refused, unsendable)
{
    g_autoptr(NtBus) bus = new_bus();
    g_autoptr(GError) error = NULL;

    ck_assert(!nt_bus_send(bus, &unsendable[_i], &error));
    ck_assert_ptr_nonnull(error);
    nt_test_bus_idle(bus);
}

static gpointer wake(gpointer bus)
{
    nt_bus_wake(bus);
    return NULL;
}

static const NtClockKind clocks[] = {NT_CLOCK_REAL, NT_CLOCK_VIRTUAL};

NT_TEST_EACH(another_thread_ends_an_endless_wait, clocks)
{
    g_autoptr(NtBus) bus = nt_local_bus_new("test", 125000, clocks[_i]);
    NtFrame frame;

    for (int i = 0; i < 200; i++) {
        GThread *thread = g_thread_new("waker", wake, bus);
        ck_assert_uint_eq(nt_bus_receive(bus, &frame, 1, NT_NEVER), 0);
        g_thread_join(thread);
    }
}

NT_TEST(rousing_asks_the_stations_for_new_deadlines)
{
    Talker talker = {.frames = {{.id = 0x701}}, .n_frames = 1, .due_us = NT_NEVER};
    g_autoptr(NtBus) bus = new_bus();

    attach(bus, &talker);
    nt_test_bus_idle(bus);
    talker.due_us = nt_bus_now(bus) + MS;
    nt_local_bus_rouse(bus);
    ck_assert_uint_eq(nt_test_bus_next(bus).id, 0x701);
}

NT_TEST(the_bus_destroys_its_stations)
{
    Talker talker = {0};
    NtBus *bus = new_bus();

    attach(bus, &talker);
    nt_bus_free(bus);
    ck_assert(talker.destroyed);
}
