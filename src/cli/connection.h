/* Opens the bus that a command was given. */
#pragma once

#include "cli/command.h"
#include "core/monitor/session.h"

/* Without --bus it takes the only CAN interface that is up. A bus that carries no frames is an
 * error, which names the remedy. */
NtBus *nt_connect_bus(const NtInvocation *invocation, GError **error);

/* A client that sends only what the command asks for, and a session that also identifies nodes.
 * Both use --timeout. Hold them in a g_autoptr of these types, which also closes them. */
typedef NtClient NtOpenClient;
typedef NtSession NtOpenSession;

NtClient *nt_connect_client(const NtInvocation *invocation, GError **error);
NtSession *nt_connect_session(const NtInvocation *invocation, gboolean listen_only, GError **error);
void nt_disconnect_client(NtClient *client);
void nt_disconnect_session(NtSession *session);

/* Runs the main context until a scan of all node IDs is over. */
gboolean nt_connection_scan(NtSession *session, const NtInvocation *invocation, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtOpenClient, nt_disconnect_client)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtOpenSession, nt_disconnect_session)
