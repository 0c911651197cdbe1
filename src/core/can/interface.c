#include "core/can/interface.h"

#include "core/base/error.h"
#include "core/can/link.h"
#include "core/sandbox/portal.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <linux/capability.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The kernel announces a carrier up to a second after the link is up. */
#define CARRIER_TIMEOUT_US (5 * G_TIME_SPAN_SECOND)
#define CARRIER_POLL_US (20 * G_TIME_SPAN_MILLISECOND)

#define PKEXEC_DISMISSED 126
#define PKEXEC_REFUSED 127

#define PLAIN_NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._-"

static int compare_interfaces(gconstpointer a, gconstpointer b)
{
    const NtInterface *left = a;
    const NtInterface *right = b;

    if (left->is_virtual != right->is_virtual)
        return left->is_virtual ? 1 : -1;
    return strverscmp(left->name, right->name);
}

GArray *nt_interface_list(GError **error)
{
    g_autoptr(GArray) links = nt_link_list(error);
    if (links == NULL)
        return NULL;

    GArray *interfaces = g_array_new(FALSE, FALSE, sizeof(NtInterface));
    for (guint i = 0; i < links->len; i++)
        g_array_append_val(interfaces, g_array_index(links, NtLink, i).interface);
    g_array_sort(interfaces, compare_interfaces);
    return interfaces;
}

gboolean nt_interface_query(const char *name, NtInterface *interface, GError **error)
{
    NtLink link;

    if (!nt_link_query(name, &link, error))
        return FALSE;
    *interface = link.interface;
    return TRUE;
}

const guint32 *nt_standard_bit_rates(gsize *n_rates)
{
    static const guint32 rates[] = {10000, 20000, 50000, 125000, 250000, 500000, 800000, 1000000};

    *n_rates = G_N_ELEMENTS(rates);
    return rates;
}

char *nt_bit_rate_format(guint32 bit_rate)
{
    gboolean mega = bit_rate >= 1000000;
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    g_ascii_formatd(number, sizeof number, "%g", bit_rate / (mega ? 1e6 : 1e3));
    return g_strdup_printf(mega ? _("%s Mbit/s") : _("%s kbit/s"), number);
}

static gboolean check_change(const NtInterfaceChange *change, NtLink *link, GError **error)
{
    if (!nt_link_query(change->name, link, error))
        return FALSE;
    if (change->action != NT_INTERFACE_SET_BIT_RATE)
        return TRUE;

    if (link->interface.is_virtual) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("%s is a virtual interface, which has no bit rate"), change->name);
        return FALSE;
    }
    if (change->bit_rate == 0) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, _("A bit rate cannot be 0"));
        return FALSE;
    }
    return TRUE;
}

static gboolean wait_for_carrier(const char *name, GError **error)
{
    gint64 deadline_us = g_get_monotonic_time() + CARRIER_TIMEOUT_US;
    NtInterface interface;

    while (nt_interface_query(name, &interface, error)) {
        if (interface.state != NT_BUS_DOWN)
            return TRUE;
        if (g_get_monotonic_time() > deadline_us) {
            g_set_error(error, NT_ERROR, NT_ERROR_LINK,
                        _("%s was brought up, but does not carry frames"), name);
            break;
        }
        g_usleep(CARRIER_POLL_US);
    }
    return FALSE;
}

static gboolean has_net_admin(void)
{
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {0};

    return syscall(SYS_capget, &header, sets) == 0 &&
           (sets[CAP_TO_INDEX(CAP_NET_ADMIN)].effective & CAP_TO_MASK(CAP_NET_ADMIN)) != 0;
}

static gboolean fail_for_rights(const NtInterfaceChange *change, GError **error)
{
    g_autofree char *command = nt_interface_change_command(change);

    g_set_error(error, NT_ERROR, NT_ERROR_PERMISSION,
                _("Changing %s needs administrator rights. Run this in a terminal: %s"),
                change->name, command);
    return FALSE;
}

static gboolean fail_in_kernel(const NtInterfaceChange *change, int code, GError **error)
{
    /* The right may be held only within a container that the interface does not belong to. */
    if (code == EPERM)
        return fail_for_rights(change, error);

    g_set_error(error, NT_ERROR, NT_ERROR_FAILED, _("The kernel refused to change %s: %s"),
                change->name, g_strerror(code));
    return FALSE;
}

static gboolean set_bit_rate(const NtInterfaceChange *change, gboolean was_up, GError **error)
{
    int code = nt_link_control(change->name, NT_LINK_CONTROL_BIT_RATE, change->bit_rate);
    if (code == 0)
        return TRUE;

    if (was_up && nt_link_control(change->name, NT_LINK_CONTROL_START, 0) == 0)
        wait_for_carrier(change->name, NULL);
    if (code != EDOM && code != ERANGE && code != EINVAL)
        return fail_in_kernel(change, code, error);

    g_autofree char *rate = nt_bit_rate_format(change->bit_rate);
    g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("%s cannot run at %s"), change->name, rate);
    return FALSE;
}

gboolean nt_interface_change(const NtInterfaceChange *change, GError **error)
{
    const char *name = change->name;
    gboolean sets_bit_rate = change->action == NT_INTERFACE_SET_BIT_RATE;
    NtLink link;

    if (!check_change(change, &link, error))
        return FALSE;
    if (!has_net_admin())
        return fail_for_rights(change, error);

    /* Down and up restarts any driver in any state, unlike can_do_restart(). */
    int code = change->action != NT_INTERFACE_BRING_UP
                   ? nt_link_control(name, NT_LINK_CONTROL_STOP, 0)
                   : 0;
    if (code != 0)
        return fail_in_kernel(change, code, error);
    if (sets_bit_rate && !set_bit_rate(change, link.is_up, error))
        return FALSE;

    code = nt_link_control(name, NT_LINK_CONTROL_START, 0);
    if (code == 0)
        return wait_for_carrier(name, error);
    if (sets_bit_rate || link.interface.is_virtual || link.interface.bit_rate != 0)
        return fail_in_kernel(change, code, error);
    g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                _("%s has no bit rate yet. Choose the bit rate of the bus."), name);
    return FALSE;
}

static gboolean is_plain_name(const char *name)
{
    return name[strspn(name, PLAIN_NAME_CHARACTERS)] == '\0';
}

/* The arguments of each call of ip. */
static GStrv change_steps(const NtInterfaceChange *change)
{
    const char *name = change->name;
    g_autofree char *word = is_plain_name(name) ? g_strdup(name) : g_shell_quote(name);
    GPtrArray *steps = g_ptr_array_new();

    if (change->action != NT_INTERFACE_BRING_UP)
        g_ptr_array_add(steps, g_strdup_printf("link set %s down", word));
    if (change->action == NT_INTERFACE_SET_BIT_RATE)
        g_ptr_array_add(
            steps, g_strdup_printf("link set %s up type can bitrate %u", word, change->bit_rate));
    else
        g_ptr_array_add(steps, g_strdup_printf("link set %s up", word));
    g_ptr_array_add(steps, NULL);
    return (GStrv)g_ptr_array_free(steps, FALSE);
}

char *nt_interface_change_command(const NtInterfaceChange *change)
{
    g_auto(GStrv) steps = change_steps(change);
    g_autofree char *joined = g_strjoinv(" && sudo ip ", steps);

    return g_strconcat("sudo ip ", joined, NULL);
}

static const char *find_ip(void)
{
    /* Never by PATH: this program is about to run as root. */
    static const char *const paths[] = {"/usr/sbin/ip", "/usr/bin/ip", "/sbin/ip", "/bin/ip"};

    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++) {
        if (g_file_test(paths[i], G_FILE_TEST_IS_EXECUTABLE))
            return paths[i];
    }
    return NULL;
}

gboolean nt_interface_can_ask_admin(void)
{
    g_autofree char *pkexec = g_find_program_in_path("pkexec");

    return pkexec != NULL && find_ip() != NULL && !nt_portal_is_needed();
}

/* One run of ip takes all the steps on its standard input, so the password is asked once. */
static gboolean run_as_admin(const NtInterfaceChange *change, GCancellable *cancellable,
                             GError **error)
{
    g_auto(GStrv) steps = change_steps(change);
    g_autofree char *joined = g_strjoinv("\n", steps);
    g_autofree char *script = g_strconcat(joined, "\n", NULL);
    g_autofree char *complaint = NULL;
    g_autoptr(GSubprocess) process =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_SILENCE |
                             G_SUBPROCESS_FLAGS_STDERR_PIPE,
                         error, "pkexec", find_ip(), "-batch", "-", NULL);

    if (process == NULL)
        return FALSE;
    /* If pkexec has already gone, its exit status says more than the broken pipe. */
    g_output_stream_write_all(g_subprocess_get_stdin_pipe(process), script, strlen(script), NULL,
                              NULL, NULL);
    if (!g_subprocess_communicate_utf8(process, NULL, cancellable, NULL, &complaint, error)) {
        g_subprocess_force_exit(process);
        return FALSE;
    }

    int status = g_subprocess_get_if_exited(process) ? g_subprocess_get_exit_status(process) : -1;
    if (status == PKEXEC_REFUSED)
        return fail_for_rights(change, error);
    if (status == PKEXEC_DISMISSED) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _("No password was given"));
    } else if (status != 0) {
        complaint[strcspn(complaint, "\n")] = '\0';
        g_set_error(error, NT_ERROR, NT_ERROR_FAILED, _("%s cannot be changed: %s"), change->name,
                    complaint);
    }
    return status == 0;
}

gboolean nt_interface_change_as_admin(const NtInterfaceChange *change, GCancellable *cancellable,
                                      GError **error)
{
    NtLink link;

    if (!check_change(change, &link, error))
        return FALSE;

    /* A name that would need quoting is left to the user, who sees the command before it runs. */
    if (!nt_interface_can_ask_admin() || !is_plain_name(change->name))
        return fail_for_rights(change, error);
    return run_as_admin(change, cancellable, error) && wait_for_carrier(change->name, error);
}
