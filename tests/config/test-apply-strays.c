#include "config/random-applies.h"
#include "support/test.h"

NT_TEST(points_out_of_range_apply_to_a_device_that_spreads_points)
{
    nt_test_apply_at_random(305, 0, TRUE);
}
