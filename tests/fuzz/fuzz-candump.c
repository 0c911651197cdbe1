/* candump's log and screen forms. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    nt_fuzz_use_log(data, size, NT_LOG_CANDUMP, NT_LOG_CANDUMP);
    return 0;
}
