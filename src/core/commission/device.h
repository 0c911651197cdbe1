/* A device as LSS sees it. */
#pragma once

#include "core/dictionary/dictionary.h"
#include "core/protocol/lss.h"

typedef struct {
    guint8 node_id;      /* 0 where it is not known; NT_LSS_UNCONFIGURED where it has none */
    NtIdentity identity; /* as far as it is known */
} NtLssDevice;

/* Whether it can be reached by SDO. */
static inline gboolean nt_lss_device_has_node_id(const NtLssDevice *self)
{
    return self->node_id >= 1 && self->node_id <= NT_NODE_ID_MAX;
}

/* Fails unless all four numbers are known. `address` may be NULL. */
gboolean nt_lss_device_get_address(const NtLssDevice *self, NtLssAddress *address);
void nt_lss_device_set_address(NtLssDevice *self, const NtLssAddress *address);
/* Whether none of the four numbers is known to differ. */
gboolean nt_lss_device_may_be(const NtLssDevice *self, const NtIdentity *identity);

/* "0x55:0xAA031701:0x10100:100127", with "-" for what is not known. */
char *nt_lss_device_format_address(const NtLssDevice *self);
/* Reads the first `n_parts` numbers of such a text, which must have no more. */
gboolean nt_lss_address_parse(const char *text, guint n_parts, NtLssAddress *address,
                              GError **error);
