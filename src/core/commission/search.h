/* Finding devices by LSS. Nothing here changes their settings. */
#pragma once

#include "core/commission/plan.h"
#include "core/commission/work.h"

/* For each of a search's many questions, half of which go unanswered. */
#define NT_LSS_SEARCH_TIMEOUT_MS 50
#define NT_LSS_MAX_FOUND NT_NODE_ID_MAX

/* Both return an array of NtLssDevice, by ascending identity. Each has answered to the identity
 * that was found for it. A search that late answers have garbled is repeated with more patience,
 * and fails with NT_ERROR_PROTOCOL in the end. */

/* By fastscan. Fails with NT_ERROR_WRONG_KIND where the only such device has no fastscan. */
GArray *nt_lss_find_unconfigured(const NtLssWork *work, GError **error);
/* Those of one product, with a node ID or without. */
GArray *nt_lss_find_product(const NtLssWork *work, guint32 vendor, guint32 product, GError **error);

/* Asks the plan's device for its node ID and identity. */
gboolean nt_lss_inquire(const NtLssWork *work, const NtLssPlan *plan, NtLssDevice *device,
                        GError **error);
