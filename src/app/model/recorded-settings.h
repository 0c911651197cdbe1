/* A recorded node's settings as a configuration that can be edited. Its baseline follows what the
 * recording shows at its position; the datasheet's defaults stand in for the rest. */
#pragma once

#include "core/config/config.h"
#include "core/monitor/monitor.h"

#define NT_TYPE_RECORDED_SETTINGS (nt_recorded_settings_get_type())
G_DECLARE_FINAL_TYPE(NtRecordedSettings, nt_recorded_settings, NT, RECORDED_SETTINGS, GObject)

NtRecordedSettings *nt_recorded_settings_new(NtMonitor *monitor, NtNode *node);

/* Both borrowed. The notice is a sentence on the defaults that stand in, or NULL. */
NtConfig *nt_recorded_settings_get_config(NtRecordedSettings *self);
const char *nt_recorded_settings_get_notice(NtRecordedSettings *self);
