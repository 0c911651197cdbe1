/* Previews one hour of samples, with all six tables and four logic blocks at work. */
#include "core/tuning/examples.h"
#include "core/tuning/preview.h"

#include <stdio.h>
#include <time.h>

#define HOUR_MS (3600 * 1000)

typedef struct {
    const NtValueSource *example;
    NtValue *one;
} Busy;

/* Gives the other tables and logic blocks the settings of the example's. */
static NtValue *get_busy(gpointer data, NtAddress address)
{
    const Busy *busy = data;
    guint16 index = NT_ADDRESS_INDEX(address);

    if (index == 0x4000)
        return busy->one;
    if (index >= 0x3040 && index < 0x3070)
        index -= 0x30;
    if (index >= 0x4200 && index < 0x4500)
        index = 0x4100 | (index & 0xFF);
    return busy->example->get(busy->example->data, NT_ADDRESS(index, NT_ADDRESS_SUB(address)));
}

static void measure(NtPreview *preview, guint period_ms)
{
    clock_t start = clock();
    double output;

    for (guint i = 0; i < HOUR_MS / period_ms; i++) {
        nt_preview_set_input(preview, NT_ADDRESS(0x7100, 1), 500 + i * 7 % 4000, NULL);
        nt_preview_run(preview, period_ms);
        nt_preview_get_output(preview, NT_ADDRESS(0x4020, 4), &output);
    }
    printf("Preview of one hour, a new sample every %u ms\t%.3f s of CPU\t1 s\n", period_ms,
           (double)(clock() - start) / CLOCKS_PER_SEC);
}

int main(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtDatasheet) example =
        nt_example_load(nt_library_get_default(), "sensor-curve", &error);
    g_autoptr(NtLayout) layout = example != NULL ? nt_layout_new(example, &error) : NULL;

    if (layout == NULL) {
        fprintf(stderr, "%s\n", error->message);
        return 1;
    }

    g_autoptr(NtValue) one = nt_value_new_int(NT_BOOLEAN, 1);
    g_autoptr(NtPreview) preview = nt_preview_new(layout);
    Busy busy = {nt_datasheet_get_values(example), one};

    nt_preview_load(preview, &(NtValueSource){get_busy, &busy});
    measure(preview, 100);
    measure(preview, 10);
    measure(preview, 1);
    return 0;
}
