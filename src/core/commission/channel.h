/* Talking to one device in its configuration state. Private to this folder. */
#pragma once

#include "core/commission/plan.h"
#include "core/commission/work.h"

typedef struct {
    const NtLssWork *work;
    NtLssTraits traits;
    NtLssDevice device; /* gains what the device tells of itself */
    gboolean global;
    gboolean has_answered; /* since it was last opened */
} NtLssChannel;

/* Fails where the plan would need a global switch that it does not allow. */
gboolean nt_lss_channel_init(NtLssChannel *self, const NtLssWork *work, const NtLssPlan *plan,
                             GError **error);

/* Puts the device into the configuration state, and checks as far as it can be asked that it is the
 * right one, and alone there. After a failure there is nothing to close. */
gboolean nt_lss_channel_open(NtLssChannel *self, GError **error);
/* Has every device leave that state. */
gboolean nt_lss_channel_close(NtLssChannel *self, GError **error);
/* Opens and closes, and fails unless the device has answered. */
gboolean nt_lss_channel_meet(NtLssChannel *self, GError **error);

/* One service, which cannot be cancelled. */
gboolean nt_lss_channel_ask(NtLssChannel *self, NtLssService service, guint number,
                            NtLssResult *result, GError **error);

void nt_lss_work_tell_progress(const NtLssWork *work, const char *text, guint done, guint total);
