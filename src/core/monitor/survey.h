/* Decides which objects of a node to read so that its traffic can be decoded, and when to read
 * them again. It only chooses: the node learns the answers from the frames. */
#pragma once

#include "core/monitor/node-private.h"

typedef struct NtSurvey NtSurvey;

/* The node must outlive the survey. */
NtSurvey *nt_survey_new(NtNode *node);
void nt_survey_free(NtSurvey *self);

/* Notices what has made earlier answers stale: a boot-up, a return, a write or an EMCY. */
void nt_survey_update(NtSurvey *self, gint64 now_us);
/* Has everything read once more, as soon as the present round is over. */
void nt_survey_repeat(NtSurvey *self);

/* The object to read next, which counts as asked from now on; 0 if there is none. Call it only
 * when the last read has ended. */
NtAddress nt_survey_take_next(NtSurvey *self);
/* The last object is to be asked for again, since the node was not there to answer. */
void nt_survey_put_back(NtSurvey *self);

/* Whether it is at 1000h, 1018h and 1008h; and whether it is past them and any variant object. */
gboolean nt_survey_reads_identity(const NtSurvey *self);
gboolean nt_survey_has_identity(const NtSurvey *self);
/* Whether all has been read once since the node last appeared. */
gboolean nt_survey_is_complete(const NtSurvey *self);
