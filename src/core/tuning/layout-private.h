/* The inside of NtLayout, for the files that implement it. */
#pragma once

#include "core/tuning/layout.h"

/* No set of codes has more options than there are kinds of source. */
#define NT_CODE_OPTIONS NT_SOURCE_KINDS

typedef struct {
    gint64 codes[NT_CODE_OPTIONS]; /* -1 for an option that the device lacks */
    gboolean assumed[NT_CODE_OPTIONS];
} NtCodes;

struct NtLayout {
    NtDatasheet *datasheet;
    /* By kind: NtInputLayout, NtReceivedLayout, NtTableLayout, NtLogicLayout, or an NtAddress. */
    GArray *blocks[NT_SOURCE_KINDS];
    NtCodes codes[NT_N_CODE_SETS];
};

/* Fills in `blocks` and `codes` from the datasheet's profile. */
gboolean nt_layout_read_profile(NtLayout *self, GError **error);

/* The option that an object holds, or -1 where its value is unknown or has no meaning. */
int nt_layout_read_option(const NtLayout *self, NtCodeSet set, NtAddress address,
                          const NtValueSource *values);
/* Accepts address 0. */
gboolean nt_value_is_known(const NtValueSource *values, NtAddress address);
/* Adds the objects whose values give a source's range to an array of NtAddress. */
void nt_layout_list_range_objects(const NtLayout *self, NtSource source, GArray *addresses);
/* Returns FALSE for a source without scaling values, and while one is not known. */
gboolean nt_layout_read_range(const NtLayout *self, NtSource source, const NtValueSource *values,
                              NtRange *range);
/* Returns FALSE where a value was not known. */
gboolean nt_layout_load_input(const NtLayout *self, guint number, const NtValueSource *values,
                              NtInputConfig *config);
