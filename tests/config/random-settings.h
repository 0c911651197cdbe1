/* Random legal settings of an AX031701, made from its manual and without the profile's rules. */
#pragma once

#include "core/config/config.h"
#include "sim/device.h"

/* Gives a configuration of that device new values, past its checks. With `strays`, some tables have
 * points outside their source's range, as a later change of that range leaves them. */
void nt_test_randomize(NtConfig *config, GRand *rand, gboolean strays);

/* Puts a configuration's settings into a device, past its checks. */
void nt_test_poke_config(NtSimDevice *device, NtConfig *config);
