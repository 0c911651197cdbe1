#include "config/fault-injection.h"

NT_TEST(a_refusal_at_any_write_leaves_the_device_wholly_old)
{
    nt_test_undo_at_every_write(NT_SIM_WRITE_REFUSE, NT_SDO_ABORT);
}
