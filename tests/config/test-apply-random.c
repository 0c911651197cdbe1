#include "config/random-applies.h"
#include "support/test.h"

NT_TEST(any_configuration_applies_to_a_device_that_spreads_points)
{
    nt_test_apply_at_random(301, 0, FALSE);
}
