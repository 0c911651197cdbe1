/* What a link keeps about one particular device, also while another has its node ID. */
#pragma once

#include "core/config/device-link.h"
#include "core/config/draft-keeper.h"
#include "core/config/value-table.h"

typedef struct {
    NtIdentity identity;
    NtConfig *config;
    NtDraftKeeper *keeper;

    NtValueTable *unstored; /* for each setting written since the last store, its value before */
    gboolean was_stored;    /* the others are known to be in its flash */
    gboolean has_backup;

    /* An apply that was left half-way. The baseline stands still meanwhile, so that the edits
     * which it did write are still edits if it is undone. */
    NtApply *incomplete;
    NtReport *incomplete_report;
    NtConfig *incomplete_edits; /* what it was writing, unless that was a file */
} NtDeviceRecord;

/* `config` is fresh from the device. */
NtDeviceRecord *nt_device_record_new(const NtIdentity *identity, NtConfig *config,
                                     const char *title, NtDraftFailedFunc failed, gpointer data);
void nt_device_record_free(NtDeviceRecord *self);

/* Takes up an apply that left this device half-way on an earlier connection, if there is one. */
void nt_device_record_resume_apply(NtDeviceRecord *self);
/* Takes up the newest draft of this device, and returns whether that left edits pending. */
gboolean nt_device_record_resume_draft(NtDeviceRecord *self);
/* Takes over from a record of the same device with another datasheet. */
void nt_device_record_inherit(NtDeviceRecord *self, NtDeviceRecord *former);

/* Both make these values the baseline. `edits` is the configuration that was applied, or NULL. */
void nt_device_record_take_written(NtDeviceRecord *self, const NtValueTable *held, NtConfig *edits);
/* Returns how many written settings the device has lost. */
guint nt_device_record_take_read(NtDeviceRecord *self, const NtValueTable *held);

void nt_device_record_forget_unstored(NtDeviceRecord *self);
void nt_device_record_forget_incomplete(NtDeviceRecord *self);
/* The same for good, so that no later connection offers to finish it. */
void nt_device_record_abandon_incomplete(NtDeviceRecord *self);

NtPlace nt_device_record_get_place(const NtDeviceRecord *self, NtAddress address);
guint nt_device_record_count_unstored(const NtDeviceRecord *self);
