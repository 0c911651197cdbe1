/* What the files of libnodetune share. None of it is exported. */
#pragma once

#include "api/nodetune/nodetune.h"
#include "core/client/client.h"

struct NodetuneBus {
    NtClient *client;
    GMainContext *context; /* our own, so that no source of the program's runs inside a call */
    guint timeout_ms;      /* 0 until set */
};

/* Takes an error of the core, and gives the caller its public form. Returns FALSE. */
gboolean nt_api_fail(GError *cause, GError **error);
/* Sets an error in NODETUNE_ERROR. Returns FALSE. */
G_GNUC_PRINTF(3, 4)
gboolean nt_api_refuse(GError **error, NodetuneError code, const char *format, ...);

gboolean nt_api_check_node_id(guint node_id, GError **error);
