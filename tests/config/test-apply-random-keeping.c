#include "config/random-applies.h"
#include "support/test.h"

NT_TEST(any_configuration_applies_to_a_device_that_keeps_points)
{
    nt_test_apply_at_random(404, NT_SIM_KEEP_X_POINTS, FALSE);
}
