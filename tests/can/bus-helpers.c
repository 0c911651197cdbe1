#include "can/bus-helpers.h"

NtBus *nt_test_bus_open(const char *name)
{
    g_autoptr(GError) error = NULL;
    NtBus *bus = nt_bus_open(name, NULL, &error);

    nt_assert_no_error(error);
    return bus;
}

void nt_test_bus_send(NtBus *bus, guint32 id, guint32 number)
{
    NtFrame frame = {.id = id, .length = sizeof number};
    g_autoptr(GError) error = NULL;

    memcpy(frame.data, &number, sizeof number);
    if (!nt_bus_send(bus, &frame, &error))
        nt_assert_no_error(error);
}

guint32 nt_test_bus_frame_number(const NtFrame *frame)
{
    guint32 number = 0;

    memcpy(&number, frame->data, sizeof number);
    return number;
}

NtFrame nt_test_bus_next(NtBus *bus)
{
    NtFrame frame;

    while (nt_bus_receive(bus, &frame, 1, NT_NEVER) == 0)
        continue;
    return frame;
}

void nt_test_bus_idle(NtBus *bus)
{
    NtFrame frame = {0};
    gsize count = nt_bus_receive(bus, &frame, 1, nt_bus_now(bus) + 5 * G_TIME_SPAN_MILLISECOND);

    ck_assert_msg(count == 0, "unexpected frame %X", frame.id);
}

void nt_test_bus_await_state(NtBus *bus, NtBusState state)
{
    while (nt_bus_get_status(bus).state != state)
        nt_test_bus_idle(bus);
}
