#include "core/protocol/heartbeat.h"
#include "protocol/frame-script.h"
#include "support/test.h"

static const struct {
    const char *frame;
    NtHeartbeatKind kind;
    NtNmtState state;
} frames[] = {
    {"701#00", NT_HEARTBEAT_BOOT_UP, NT_NMT_BOOT_UP},
    {"701#04", NT_HEARTBEAT_STATE, NT_NMT_STOPPED},
    {"701#0500000000000000", NT_HEARTBEAT_STATE, NT_NMT_OPERATIONAL},
    {"701#FF", NT_HEARTBEAT_STATE, NT_NMT_PRE_OPERATIONAL},
    {"701#", NT_HEARTBEAT_MALFORMED, NT_NMT_UNKNOWN},
    {"701#33", NT_HEARTBEAT_MALFORMED, NT_NMT_UNKNOWN},
    {"701#R1", NT_HEARTBEAT_GUARD_REQUEST, NT_NMT_UNKNOWN},
};

NT_TEST_EACH(a_frame_gives_its_kind_and_its_state_without_the_toggle_bit, frames)
{
    NtFrame frame = nt_script_frame(frames[_i].frame, 0);
    NtHeartbeat beat;

    ck_assert(nt_heartbeat_decode(&frame, &beat));
    ck_assert_uint_eq(beat.node_id, 1);
    ck_assert_int_eq(beat.kind, frames[_i].kind);
    ck_assert_int_eq(beat.state, frames[_i].state);
}

static NtHeartbeatWatcher new_watcher(void)
{
    NtHeartbeatWatcher watcher;
    nt_heartbeat_watcher_init(&watcher);
    return watcher;
}

static NtWatchEvents hear(NtHeartbeatWatcher *watcher, const char *text, gint64 time_ms)
{
    NtFrame frame = nt_script_frame(text, time_ms * NT_MS);
    NtWatchEvents events = nt_heartbeat_watcher_advance(watcher, frame.time_us);
    return events | nt_heartbeat_watcher_receive(watcher, &frame);
}

static NtHeartbeatWatcher new_watcher_of_100_ms_beats(void)
{
    NtHeartbeatWatcher watcher = new_watcher();

    for (gint64 time_ms = 0; time_ms <= 1000; time_ms += 100)
        hear(&watcher, "701#05", time_ms);
    return watcher;
}

NT_TEST(a_node_is_lost_once_after_two_and_a_half_given_periods_and_returns)
{
    NtHeartbeatWatcher watcher = new_watcher();

    nt_heartbeat_watcher_set_period(&watcher, 1000, 0);
    ck_assert_int_eq(hear(&watcher, "701#05", 500), NT_WATCH_STATE_CHANGED);
    nt_heartbeat_watcher_set_period(&watcher, 1000, 2000 * NT_MS);
    ck_assert_int_eq(nt_heartbeat_watcher_advance(&watcher, 2999 * NT_MS), 0);
    ck_assert_int_eq(nt_heartbeat_watcher_advance(&watcher, 3000 * NT_MS), NT_WATCH_LOST);
    ck_assert_int_eq(nt_heartbeat_watcher_advance(&watcher, 9000 * NT_MS), 0);
    ck_assert_int_eq(hear(&watcher, "701#7F", 9500), NT_WATCH_RETURNED | NT_WATCH_STATE_CHANGED);
}

NT_TEST(a_period_is_learnt_and_outlasts_a_loss)
{
    NtHeartbeatWatcher watcher = new_watcher_of_100_ms_beats();

    ck_assert_int_eq(nt_heartbeat_watcher_get_deadline(&watcher), 1250 * NT_MS);
    ck_assert_int_eq(hear(&watcher, "701#05", 60000), NT_WATCH_LOST | NT_WATCH_RETURNED);
    ck_assert_int_eq(watcher.period_us, 100 * NT_MS);
}

NT_TEST(early_beats_at_changes_of_state_do_not_shorten_the_period)
{
    NtHeartbeatWatcher watcher = new_watcher_of_100_ms_beats();

    hear(&watcher, "701#04", 1001);
    hear(&watcher, "701#7F", 1002);
    hear(&watcher, "701#05", 1003);
    hear(&watcher, "701#05", 1010);
    ck_assert_int_eq(watcher.period_us, 100 * NT_MS);
}

NT_TEST(a_period_that_has_grown_unseen_is_learnt_anew)
{
    NtHeartbeatWatcher watcher = new_watcher_of_100_ms_beats();

    hear(&watcher, "701#05", 2000);
    hear(&watcher, "701#05", 3000);
    for (gint64 time_ms = 4000; time_ms < 9000; time_ms += 1000)
        ck_assert_int_eq(hear(&watcher, "701#05", time_ms), 0);
    ck_assert_int_eq(watcher.period_us, 1000 * NT_MS);
}

NT_TEST(a_boot_up_means_pre_operational_with_no_known_period)
{
    NtHeartbeatWatcher watcher = new_watcher_of_100_ms_beats();

    ck_assert_int_eq(hear(&watcher, "701#00", 1050), NT_WATCH_BOOTED | NT_WATCH_STATE_CHANGED);
    ck_assert_int_eq(watcher.state, NT_NMT_PRE_OPERATIONAL);
    ck_assert_int_eq(nt_heartbeat_watcher_get_deadline(&watcher), NT_NEVER);
}

NT_TEST(a_node_whose_heartbeat_was_turned_off_is_not_lost)
{
    NtHeartbeatWatcher watcher = new_watcher_of_100_ms_beats();

    ck_assert_int_eq(nt_heartbeat_watcher_advance(&watcher, 2000 * NT_MS), NT_WATCH_LOST);
    ck_assert_int_eq(nt_heartbeat_watcher_set_period(&watcher, 0, 2001 * NT_MS), NT_WATCH_RETURNED);
    ck_assert_int_eq(nt_heartbeat_watcher_get_deadline(&watcher), NT_NEVER);
}

NT_TEST(silence_while_we_could_not_hear_does_not_count)
{
    NtHeartbeatWatcher watcher = new_watcher_of_100_ms_beats();

    nt_heartbeat_watcher_restart(&watcher, 5000 * NT_MS);
    ck_assert_int_eq(hear(&watcher, "701#05", 5200), 0);
    ck_assert_int_eq(watcher.period_us, 100 * NT_MS);
}

NT_TEST(neither_a_request_nor_an_empty_frame_proves_a_node)
{
    NtHeartbeatWatcher watcher = new_watcher_of_100_ms_beats();

    ck_assert_int_eq(hear(&watcher, "701#R1", 2000), NT_WATCH_LOST);
    ck_assert_int_eq(hear(&watcher, "701#", 2001), NT_WATCH_MALFORMED);
    ck_assert(watcher.lost);
}

static NtHeartbeatWatcher new_watcher_of_guarded_node(void)
{
    NtHeartbeatWatcher watcher = new_watcher();

    for (int i = 0; i < 6; i++) {
        hear(&watcher, "701#R1", i * 500);
        ck_assert_int_eq(hear(&watcher, i % 2 ? "701#85" : "701#05", i * 500 + 1),
                         i == 0 ? NT_WATCH_STATE_CHANGED : 0);
    }
    return watcher;
}

NT_TEST(a_guarded_node_is_lost_by_three_unanswered_requests_and_not_by_their_absence)
{
    NtHeartbeatWatcher watcher = new_watcher_of_guarded_node();

    for (gint64 time_ms = 60000; time_ms <= 61000; time_ms += 500)
        ck_assert_int_eq(hear(&watcher, "701#R1", time_ms), 0);
    ck_assert_int_eq(hear(&watcher, "701#R1", 61500), NT_WATCH_LOST);
    ck_assert_int_eq(hear(&watcher, "701#85", 61501), NT_WATCH_RETURNED);
}

NT_TEST(a_toggle_bit_that_does_not_alternate_is_flagged)
{
    NtHeartbeatWatcher watcher = new_watcher_of_guarded_node();

    hear(&watcher, "701#R1", 3000);
    ck_assert_int_eq(hear(&watcher, "701#85", 3001), NT_WATCH_MALFORMED);
}

NT_TEST(a_node_that_beats_and_ignores_guarding_is_not_lost)
{
    NtHeartbeatWatcher watcher = new_watcher();

    hear(&watcher, "701#05", 0);
    for (gint64 time_ms = 100; time_ms <= 5000; time_ms += 100)
        ck_assert_int_eq(hear(&watcher, time_ms % 1000 ? "701#R1" : "701#05", time_ms), 0);
    ck_assert_int_eq(watcher.period_us, 1000 * NT_MS);
}
