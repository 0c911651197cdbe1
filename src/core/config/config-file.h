/* A configuration together with the file that it is kept in. One thread at a time uses it.
 *
 * Signal: "draft-failed" (const char *message), once until a draft can be written again.
 * Property (read-only, notified): "name".
 */
#pragma once

#include "core/config/config.h"
#include "core/config/draft.h"
#include "core/dictionary/library.h"

#include <gio/gio.h>

#define NT_TYPE_CONFIG_FILE (nt_config_file_get_type())
G_DECLARE_FINAL_TYPE(NtConfigFile, nt_config_file, NT, CONFIG_FILE, GObject)

/* `file` is the path of an EDS or DCF, or a name in the library. Its problems are those of the
 * datasheet's EDS. */
NtConfigFile *nt_config_file_open(NtLibrary *library, const char *file, GError **error);
/* A starting point without a path, such as an example or a backup. */
NtConfigFile *nt_config_file_new_unnamed(NtDatasheet *datasheet);
/* The file as it was last saved, with the draft's edits pending. It goes on keeping that draft. */
NtConfigFile *nt_config_file_restore(NtLibrary *library, const NtDraft *draft, GError **error);

NtConfig *nt_config_file_get_config(NtConfigFile *self);
/* For people: "brake-v2.dcf", or a library name. */
const char *nt_config_file_get_name(NtConfigFile *self);
/* Absolute; NULL for a file from the library. */
const char *nt_config_file_get_path(NtConfigFile *self);

/* Whether saving has to ask for a name: an EDS or a library file is only a starting point. */
gboolean nt_config_file_needs_name(NtConfigFile *self);
/* A file name without folder, ending in ".dcf". */
char *nt_config_file_suggest_name(NtConfigFile *self);
/* Whether the file now holds something else than was last read or saved here. It reads the file. */
gboolean nt_config_file_has_changed_on_disk(NtConfigFile *self);

/* Saving is atomic, and changes only the lines of edited values. This fails with
 * G_IO_ERROR_WRONG_ETAG where the file has changed on disk; saving under its own path overrides. */
gboolean nt_config_file_save(NtConfigFile *self, GError **error);
gboolean nt_config_file_save_as(NtConfigFile *self, const char *path, GError **error);

/* The same on a worker, one at a time: as `path`, or with NULL as nt_config_file_save(). Edits that
 * are made meanwhile stay unsaved. */
void nt_config_file_save_async(NtConfigFile *self, const char *path, GAsyncReadyCallback callback,
                               gpointer user_data);
gboolean nt_config_file_save_finish(NtConfigFile *self, GAsyncResult *result, GError **error);

/* From now on, keeps unsaved edits as a draft, which needs a running main context. The draft
 * outlives this object unless it is saved, reverted or discarded. */
void nt_config_file_keep_draft(NtConfigFile *self);
void nt_config_file_discard_draft(NtConfigFile *self);

/* Writes any configuration, such as a node's, as a DCF that states every setting. */
gboolean nt_config_dump(NtConfig *config, const char *path, GError **error);
void nt_config_dump_async(NtConfig *config, const char *path, GAsyncReadyCallback callback,
                          gpointer user_data);
gboolean nt_config_dump_finish(GAsyncResult *result, GError **error);
/* Writes the file that a configuration was made from, with only the lines of what differs changed.
 */
gboolean nt_config_save_copy(NtConfig *config, const char *path, GError **error);
