/* Sets a node's outputs at the user's wish, one at a time and each once. Whatever shares an object
 * or an RPDO with an output is read just before, and sent back as it was.
 *
 * Signal:
 *   "failed" (const char *message)  the wishes that were waiting are dropped as well
 */
#pragma once

#include "app/model/subject.h"
#include "core/io/carrier.h"

typedef enum {
    NT_DRIVE_NOT,
    NT_DRIVE_BY_SDO,
    NT_DRIVE_BY_RPDO,
} NtDrive;

#define NT_TYPE_OUTPUT_DRIVER (nt_output_driver_get_type())
G_DECLARE_FINAL_TYPE(NtOutputDriver, nt_output_driver, NT, OUTPUT_DRIVER, GObject)

/* For the node of `subject`, whose channels `io` has. */
NtOutputDriver *nt_output_driver_new(NtSubject *subject, NtIo *io);

/* A wish that is still waiting for the same channel is replaced. */
void nt_output_driver_set(NtOutputDriver *self, const NtIoChannel *channel, NtDrive drive,
                          double raw);
/* The latest wish for a channel, until it has been carried out or has failed. */
gboolean nt_output_driver_get_wish(NtOutputDriver *self, const NtIoChannel *channel, double *raw);
/* Drops every wish that has not left yet. */
void nt_output_driver_cancel(NtOutputDriver *self);
