/* pcap and pcapng captures. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    nt_fuzz_use_log(data, size, NT_LOG_PCAP, NT_LOG_PCAPNG);
    return 0;
}
