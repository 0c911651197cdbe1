/* libsocketcan cannot list interfaces. Its getters print to stderr when an interface lacks what is
 * asked for, and never return if it is removed meanwhile. So reading goes straight to netlink. */
#include "core/can/link.h"

#include "core/base/error.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <libsocketcan.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <net/if_arp.h>
#include <unistd.h>

/* The most that the kernel puts into one part of a dump. */
#define REPLY_SIZE 32768

G_STATIC_ASSERT(NT_INTERFACE_NAME_SIZE == IFNAMSIZ);

static struct rtattr *find_attribute(struct rtattr *attribute, int size, int type)
{
    for (; RTA_OK(attribute, size); attribute = RTA_NEXT(attribute, size)) {
        if ((attribute->rta_type & NLA_TYPE_MASK) == type)
            return attribute;
    }
    return NULL;
}

static struct rtattr *find_nested(struct rtattr *parent, int type)
{
    return parent != NULL ? find_attribute(RTA_DATA(parent), RTA_PAYLOAD(parent), type) : NULL;
}

static NtBusState state_from_controller(int state)
{
    switch (state) {
    case CAN_STATE_ERROR_ACTIVE:
        return NT_BUS_ACTIVE;
    case CAN_STATE_ERROR_WARNING:
        return NT_BUS_WARNING;
    case CAN_STATE_ERROR_PASSIVE:
        return NT_BUS_PASSIVE;
    case CAN_STATE_BUS_OFF:
        return NT_BUS_OFF;
    default:
        return NT_BUS_DOWN;
    }
}

static gboolean read_nested(struct rtattr *parent, int type, gpointer value, gsize size)
{
    struct rtattr *attribute = find_nested(parent, type);

    if (attribute == NULL || RTA_PAYLOAD(attribute) < size)
        return FALSE;
    memcpy(value, RTA_DATA(attribute), size);
    return TRUE;
}

static void read_controller(NtLink *link, struct rtattr *offered)
{
    NtInterface *interface = &link->interface;
    struct can_bittiming timing;
    struct can_berr_counter counters;
    struct can_ctrlmode mode;
    int state;

    if (read_nested(offered, IFLA_CAN_STATE, &state, sizeof state))
        interface->state = state_from_controller(state);
    /* A serial adapter that was set up by slcand reports a rate of all ones. */
    if (read_nested(offered, IFLA_CAN_BITTIMING, &timing, sizeof timing) &&
        timing.bitrate != G_MAXUINT32)
        interface->bit_rate = timing.bitrate;
    if (read_nested(offered, IFLA_CAN_BERR_COUNTER, &counters, sizeof counters)) {
        interface->tx_errors = counters.txerr;
        interface->rx_errors = counters.rxerr;
    }
    if (read_nested(offered, IFLA_CAN_CTRLMODE, &mode, sizeof mode))
        link->is_muted = (mode.flags & CAN_CTRLMODE_LISTENONLY) != 0;
}

static void add_link(GArray *links, struct nlmsghdr *message)
{
    struct ifinfomsg *info = NLMSG_DATA(message);
    struct rtattr *name = find_attribute(IFLA_RTA(info), IFLA_PAYLOAD(message), IFLA_IFNAME);
    struct rtattr *details = find_attribute(IFLA_RTA(info), IFLA_PAYLOAD(message), IFLA_LINKINFO);
    struct rtattr *kind = find_nested(details, IFLA_INFO_KIND);
    NtLink link = {.index = info->ifi_index, .is_up = (info->ifi_flags & IFF_UP) != 0};

    if (info->ifi_type != ARPHRD_CAN || name == NULL)
        return;

    g_strlcpy(link.interface.name, RTA_DATA(name), sizeof link.interface.name);
    link.interface.is_virtual = kind != NULL && !g_str_equal(RTA_DATA(kind), "can");
    if (!link.interface.is_virtual)
        read_controller(&link, find_nested(details, IFLA_INFO_DATA));

    /* Until the kernel reports a carrier, it drops what is sent. */
    gboolean running = (info->ifi_flags & IFF_RUNNING) != 0;
    if (!link.is_up || (!running && link.interface.state != NT_BUS_OFF))
        link.interface.state = NT_BUS_DOWN;
    g_array_append_val(links, link);
}

/* Asks for the interface with that index, or with 0 for all. Returns 0 or an errno. */
static int ask_kernel(int fd, int index, GArray *links)
{
    struct {
        struct nlmsghdr header;
        struct ifinfomsg info;
    } request = {
        .header = {.nlmsg_len = sizeof request,
                   .nlmsg_type = RTM_GETLINK,
                   .nlmsg_flags = NLM_F_REQUEST | (index == 0 ? NLM_F_DUMP : 0)},
        .info = {.ifi_index = index},
    };
    g_autofree struct nlmsghdr *reply = g_malloc(REPLY_SIZE);

    if (send(fd, &request, sizeof request, 0) < 0)
        return errno;
    do {
        ssize_t size = TEMP_FAILURE_RETRY(recv(fd, reply, REPLY_SIZE, 0));
        if (size < 0)
            return errno;

        for (struct nlmsghdr *part = reply; NLMSG_OK(part, size); part = NLMSG_NEXT(part, size)) {
            if (part->nlmsg_type == NLMSG_DONE)
                return 0;
            if (part->nlmsg_type == NLMSG_ERROR)
                return -((struct nlmsgerr *)NLMSG_DATA(part))->error;
            add_link(links, part);
        }
    } while (index == 0);
    return 0;
}

static GArray *read_links(int index, GError **error)
{
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(NtLink));
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
    int code = fd < 0 ? errno : ask_kernel(fd, index, links);

    if (fd >= 0)
        close(fd);
    if (code != 0) {
        g_set_error(error, NT_ERROR, code == ENODEV ? NT_ERROR_NOT_FOUND : NT_ERROR_FAILED,
                    _("The network interfaces cannot be read: %s"), g_strerror(code));
        return NULL;
    }
    return g_steal_pointer(&links);
}

GArray *nt_link_list(GError **error)
{
    return read_links(0, error);
}

gboolean nt_link_query(const char *name, NtLink *link, GError **error)
{
    /* The kernel would take "can0:1" for "can0". */
    int index = strchr(name, ':') == NULL ? (int)if_nametoindex(name) : 0;
    if (index == 0) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("There is no CAN interface “%s”. Check the name, and that the adapter is "
                      "plugged in."),
                    name);
        return FALSE;
    }

    g_autoptr(GArray) links = read_links(index, error);
    if (links == NULL)
        return FALSE;
    if (links->len == 0) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("“%s” is a network interface, but not a CAN interface"), name);
        return FALSE;
    }
    *link = g_array_index(links, NtLink, 0);
    return TRUE;
}
