/* Works out which functions of a logic block can ever be selected. Private to this folder. */
#pragma once

#include "blocks/controller.h"

#include <glib.h>

typedef struct {
    gboolean holds[NT_LOGIC_FUNCTIONS]; /* its conditions can be met; not sought after a default */
    gboolean wins[NT_LOGIC_FUNCTIONS];  /* it can be the first whose conditions are met */
    gboolean none_holds;                /* for some values, no function's are */
} NtOutcomes;

/* Errs on the side of "can": it takes different sources to be independent of each other. */
NtOutcomes nt_logic_find_outcomes(const NtBlocksConfig *config, const NtLogicConfig *logic);
