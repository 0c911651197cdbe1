/* A configuration: a datasheet, values, the baseline that they are edited against, and an undo
 * history. It is the same for a node and a file, and knows nothing of the bus. The baseline is what
 * the device holds, or the file as saved. One thread at a time uses it.
 *
 * Signals:
 *   "changed" ()           once after anything that moved values, the baseline or the history
 *   "edit-finished" ()     after an edit, undo, redo or revert; in a group, only once it ends
 * Properties (read-only, notified): "modified", "can-undo", "can-redo".
 */
#pragma once

#include "core/tuning/rules.h"

#include <glib-object.h>

/* Older steps are forgotten. */
#define NT_CONFIG_MAX_UNDO_STEPS 1000

#define NT_TYPE_CONFIG (nt_config_get_type())
G_DECLARE_FINAL_TYPE(NtConfig, nt_config, NT, CONFIG, GObject)

/* A value for an object. Functions that take these only borrow the value. */
typedef struct {
    NtAddress address;
    NtValue *value;
} NtSetting;

/* Arrays of these own the values, either of which may be NULL, and are in dictionary order. */
typedef struct {
    NtAddress address;
    NtValue *before;
    NtValue *after;
} NtChange;

/* With the values that the datasheet's file states: configured, else default. A node ID of 0 stands
 * for the file's own; where it has none, values that depend on it count from 0. */
NtConfig *nt_config_new(NtDatasheet *datasheet, guint8 node_id);
/* With factory defaults alone. */
NtConfig *nt_config_new_defaults(NtDatasheet *datasheet, guint8 node_id);
/* Values and baseline without the history, for instance to hand to another thread. */
NtConfig *nt_config_copy(NtConfig *self);
/* A copy for another node, with the default COB-IDs moved along. */
NtConfig *nt_config_copy_for_node(NtConfig *self, guint8 node_id);

NtDatasheet *nt_config_get_datasheet(NtConfig *self);
const NtDictionary *nt_config_get_dictionary(NtConfig *self);
/* Borrowed. Fails, as every edit then does, where the profile has a fault. */
NtRules *nt_config_get_rules(NtConfig *self, GError **error);
guint8 nt_config_get_node_id(NtConfig *self);

/* Borrowed until the next change; NULL where there is no such object or no value is known. */
NtValue *nt_config_get(NtConfig *self, NtAddress address);
NtValue *nt_config_get_baseline(NtConfig *self, NtAddress address);
/* Both follow later changes, and are valid as long as `self` is. */
NtValueSource nt_config_get_source(NtConfig *self);
NtValueSource nt_config_get_baseline_source(NtConfig *self);

/* Whether the object can be edited here. Commands, process data and read-only objects cannot,
 * though a read-only value follows where it is the side effect of a setting. */
gboolean nt_config_is_setting(NtConfig *self, NtAddress address);

/* Names and units, given the present values. */
void nt_config_describe(NtConfig *self, NtAddress address, NtMeaning *meaning);

/* Editing. Each call is one undo step, and has the side effects and limits that the device has.
 * A refused edit changes nothing, and its error names the object, the cause and the remedy. */
gboolean nt_config_set(NtConfig *self, NtAddress address, NtValue *value, GError **error);
/* A raw number, rounded to the object's type. */
gboolean nt_config_set_number(NtConfig *self, NtAddress address, double raw, GError **error);
/* The given values win over side effects, and are validated together, so their order does not
 * matter. `label` names the step for people ("Move point 3"); NULL makes one up. */
gboolean nt_config_set_many(NtConfig *self, const NtSetting *settings, guint n_settings,
                            const char *label, GError **error);

/* What else nt_config_set_many() would change, as NtChange, without changing anything. Returns NULL
 * where it would refuse. */
GArray *nt_config_predict(NtConfig *self, const NtSetting *settings, guint n_settings,
                          GError **error);

/* Makes one undo step of the edits in between, such as those of a drag. Groups may nest; the
 * outermost label counts. Cancelling takes back the edits of the whole group and ends it. */
void nt_config_begin_group(NtConfig *self, const char *label);
void nt_config_end_group(NtConfig *self);
void nt_config_cancel_group(NtConfig *self);
gboolean nt_config_is_in_group(NtConfig *self);

/* The label of the step that would be undone or redone, or NULL where there is none. */
const char *nt_config_get_undo_label(NtConfig *self);
const char *nt_config_get_redo_label(NtConfig *self);
/* Both do nothing where there is no such step, or inside a group. */
void nt_config_undo(NtConfig *self);
void nt_config_redo(NtConfig *self);
/* Returns to the baseline, as a step that can be undone. */
void nt_config_revert(NtConfig *self);

/* Whether a setting, or any setting, differs from the baseline. */
gboolean nt_config_is_edited(NtConfig *self, NtAddress address);
gboolean nt_config_is_modified(NtConfig *self);
/* The settings that differ, as NtChange from the baseline to the value. */
GArray *nt_config_list_changes(NtConfig *self);

/* Takes in what the device now holds. Values that were not edited move along; edits stay. */
void nt_config_update_baseline(NtConfig *self, const NtSetting *values, guint n_values);
/* Makes the values of a copy that has been saved the baseline. The history stays. */
void nt_config_mark_saved(NtConfig *self, NtConfig *saved);
