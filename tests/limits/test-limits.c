/* The limits of docs/limits.md. bench-limits times the same input. */
#include "limits/shapes.h"
#include "support/test.h"

static char *make_and_read(const NtTestShape *shape)
{
    nt_test_shape_make(shape, shape->count, g_get_user_state_dir());
    nt_test_limit_address_space();
    return nt_test_shape_read(shape, g_get_user_state_dir());
}

NT_TEST_EACH(past_a_limit_the_refusal_names_it_within_a_gibibyte, nt_test_excessive_shapes)
{
    const NtTestShape *shape = &nt_test_excessive_shapes[_i];
    g_autofree char *refusal = make_and_read(shape);

    nt_assert_contains(refusal, shape->refusal);
}

NT_TEST_EACH(below_the_limits_any_shape_is_read, nt_test_tolerated_shapes)
{
    const NtTestShape *shape = &nt_test_tolerated_shapes[_i];
    g_autofree char *refusal = make_and_read(shape);

    ck_assert_msg(refusal == NULL, "%s: %s", shape->name, refusal);
}
