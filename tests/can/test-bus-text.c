#include "core/can/bus-text.h"
#include "support/test.h"

/* The bits are those of linux/can/error.h. */
static const struct {
    guint32 id;
    guint8 data[8];
    const char *words;
} reports[] = {
    {0x040, {0}, "Bus off"},
    {0x100, {0}, "Controller restarted"},
    {0x0A0, {0}, "No acknowledgement"},
    {0x004, {0, 0x01}, "Receive buffer overflow"},
    {0x204, {0, 0x20, [6] = 128, 5}, "Error passive; Error counters: transmit 128, receive 5"},
    {0x004, {0}, "Controller fault"},
    {0x088, {0, 0, 0x06}, "Form error; Stuffing error"},
    {0x088, {0, 0, 0, 0x08}, "Damaged frame"},
    {0x080, {0}, "Bus error"},
};

NT_TEST_EACH(an_error_frame_reads_as_words, reports)
{
    NtFrame frame = {.id = reports[_i].id, .flags = NT_FRAME_ERROR, .length = 8};

    memcpy(frame.data, reports[_i].data, sizeof frame.data);
    g_autofree char *words = nt_error_frame_describe(&frame);
    ck_assert_str_eq(words, reports[_i].words);
}

NT_TEST(every_state_but_active_has_advice)
{
    const char *const tokens[] = {"active", "warning", "passive", "bus-off", "down", "gone"};

    for (NtBusState state = NT_BUS_ACTIVE; state <= NT_BUS_GONE; state++) {
        ck_assert_str_eq(nt_bus_state_token(state), tokens[state]);
        ck_assert_str_ne(nt_bus_state_label(state), "");
        ck_assert((nt_bus_status_advice(&(NtBusStatus){.state = state}) == NULL) ==
                  (state == NT_BUS_ACTIVE));
    }
}

NT_TEST(unacknowledged_frames_suggest_wiring_termination_and_bit_rate)
{
    NtBusStatus status = {.state = NT_BUS_PASSIVE, .unacknowledged = TRUE};

    nt_assert_contains(nt_bus_status_advice(&status), "acknowledges");
    nt_assert_contains(nt_bus_status_advice(&status), "wiring, the termination and the bit rate");
}
