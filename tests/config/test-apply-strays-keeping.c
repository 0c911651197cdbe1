#include "config/random-applies.h"
#include "support/test.h"

NT_TEST(points_out_of_range_apply_to_a_device_that_keeps_points)
{
    nt_test_apply_at_random(401, NT_SIM_KEEP_X_POINTS, TRUE);
}
