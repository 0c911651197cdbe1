/* Names for things on a CANopen network: node IDs and dictionary addresses. */
#pragma once

#include <glib.h>

#define NT_NODE_ID_MAX 127

/* An index and a sub-index in one number, which sorts in dictionary order. Zero means none. */
typedef guint32 NtAddress;

#define NT_ADDRESS(index, sub) ((NtAddress)(((guint32)(index) << 8) | (guint8)(sub)))
#define NT_ADDRESS_INDEX(address) ((guint16)((address) >> 8))
#define NT_ADDRESS_SUB(address) ((guint8)((address)&0xFF))

/* Prints an address as "1018:01". */
#define NT_ADDRESS_FORMAT "%04X:%02X"
#define NT_ADDRESS_ARGS(address) NT_ADDRESS_INDEX(address), NT_ADDRESS_SUB(address)

/* Reads hexadecimal INDEX[:SUB], also written as 0x1018:1, 1018h or 1018sub1. */
gboolean nt_address_parse(const char *text, NtAddress *address, GError **error);

/* Reads a node ID from 1 to 127, decimal or with 0x. */
gboolean nt_node_id_parse(const char *text, guint8 *node_id, GError **error);
