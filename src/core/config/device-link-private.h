/* Shared by following the node (device-link.c) and the user's actions (device-link-actions.c). */
#pragma once

#include "core/config/device-record.h"
#include "core/config/link-job.h"

struct _NtDeviceLink {
    GObject parent_instance;

    NtSession *session;
    NtNode *node;
    gboolean is_closed;

    GPtrArray *records;     /* of the devices that have had this node ID */
    NtDeviceRecord *record; /* the present one's, or NULL */

    NtLinkState state;
    char *status;
    char *notice;
    double progress;

    gboolean is_stale;       /* the settings have to be read */
    gboolean is_unconfirmed; /* and it may be another device */
    char *failure;           /* why they could not be */
    gint64 deaf_until_us;    /* what the node learns before then comes from our own job */

    NtLinkJob *job;
    GAsyncReadyCallback job_done;
    gpointer job_data;
    NtDeviceRecord *job_record;
    GSource *progress_timer;

    gboolean is_live;
    gboolean live_is_due;
};

/* Takes the job, and runs it for the present record. `done` is called with the link as its source,
 * and has to call nt_device_link_end_job(). */
void nt_device_link_start_job(NtDeviceLink *self, NtLinkJob *job, GAsyncReadyCallback done,
                              gpointer data);
void nt_device_link_end_job(NtDeviceLink *self);

/* Takes the text, which may be NULL. */
void nt_device_link_take_notice(NtDeviceLink *self, char *text);
/* Starts a live write if one is due. */
void nt_device_link_write_live(NtDeviceLink *self);
