/* Whether a device is the one, or of the kind, that a configuration is meant for. */
#pragma once

#include "core/dictionary/datasheet.h"

/* The same unit, as far as it can be told; the firmware's revision may differ. */
gboolean nt_identity_is_same_device(const NtIdentity *a, const NtIdentity *b);

/* Fails with NT_ERROR_WRONG_KIND where the datasheet is for another product. One that states no
 * identity fits any device. */
gboolean nt_identity_check_product(const NtIdentity *device, guint8 node_id, NtDatasheet *datasheet,
                                   GError **error);
