/* Vector ASC logs. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    nt_fuzz_use_log(data, size, NT_LOG_VECTOR, NT_LOG_VECTOR);
    return 0;
}
