#include "core/commission/search.h"

#include "core/base/error.h"
#include "core/commission/channel.h"

#include <glib/gi18n-lib.h>

#define ADDRESS_BITS (NT_LSS_N_PARTS * NT_LSS_PART_BITS)
#define ATTEMPTS 3
#define PATIENCE_FACTOR 3

typedef struct Search Search;
struct Search {
    const NtLssWork *work;
    gboolean (*gather)(Search *self, GError **error);
    NtLssAddress product;

    guint timeout_ms;
    GArray *found;
    gboolean garbled;
};

static gboolean ask(Search *self, NtLssRequest request, NtLssResult *result, GError **error)
{
    request.timeout_ms = MAX(request.timeout_ms, self->timeout_ms);
    return nt_client_run_lss(self->work->client, &request, result, self->work->cancellable, error);
}

static gboolean release_all(const Search *self, GError **error)
{
    NtLssChannel channel = {.work = self->work};

    return nt_lss_channel_close(&channel, error);
}

static void tell_count(const Search *self)
{
    guint count = self->found->len;
    g_autofree char *text = g_strdup_printf(
        ngettext("Found %u device; looking for more", "Found %u devices; looking for more", count),
        count);

    nt_lss_work_tell_progress(self->work, count > 0 ? text : _("Looking for devices"), count, 0);
}

static gboolean add_found(Search *self, const NtLssAddress *address, GError **error)
{
    NtLssDevice device = {0};

    if (self->found->len == NT_LSS_MAX_FOUND) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("More devices answer than the limit of %d."), NT_LSS_MAX_FOUND);
        return FALSE;
    }
    nt_lss_device_set_address(&device, address);
    g_array_append_val(self->found, device);
    tell_count(self);
    return TRUE;
}

/* Finds the devices that begin with so many bits of the prefix. Leaving each in the configuration
 * state would not keep it out of the next round: there, CANopenNode says yes to every question. */
static gboolean scan_branch(Search *self, NtLssAddress prefix, guint n_known, GError **error)
{
    NtLssRequest request = {.service = NT_LSS_FASTSCAN, .address = prefix, .number = n_known};
    NtLssResult result;

    if (!ask(self, request, &result, error))
        return FALSE;
    self->garbled = result.garbled || (result.n_answers == 0 && n_known > 0);
    if (self->garbled || result.n_answers == 0)
        return TRUE;
    if (!release_all(self, error) || !add_found(self, &result.address, error))
        return FALSE;

    prefix = result.address;
    for (guint length = ADDRESS_BITS; length > n_known && !self->garbled; length--) {
        NtLssPart part = (length - 1) / NT_LSS_PART_BITS;
        guint32 mask = 1U << (ADDRESS_BITS - length) % NT_LSS_PART_BITS;

        prefix.parts[part] |= mask;
        if (result.forks.parts[part] & mask && !scan_branch(self, prefix, length, error))
            return FALSE;
        prefix.parts[part] &= ~mask;
    }
    return TRUE;
}

static gboolean gather_by_fastscan(Search *self, GError **error)
{
    return scan_branch(self, (NtLssAddress){0}, 0, error);
}

static gboolean is_anyone_in(Search *self, NtLssAddress low, NtLssAddress high, gboolean *anyone,
                             GError **error)
{
    NtLssRequest request = {.service = NT_LSS_IDENTIFY, .address = low, .highest = high};
    NtLssResult result = {0};
    gboolean asked = ask(self, request, &result, error);

    *anyone = result.n_answers > 0;
    return asked;
}

/* Halves a range that has a device in it: that of the revisions first, then that of the serial
 * numbers. */
static gboolean bisect(Search *self, NtLssAddress low, NtLssAddress high, GError **error)
{
    NtLssPart part =
        low.parts[NT_LSS_REVISION] < high.parts[NT_LSS_REVISION] ? NT_LSS_REVISION : NT_LSS_SERIAL;
    if (low.parts[part] == high.parts[part])
        return add_found(self, &low, error);

    NtLssAddress lower_end = high;
    NtLssAddress upper_start = low;
    lower_end.parts[part] = low.parts[part] + (high.parts[part] - low.parts[part]) / 2;
    upper_start.parts[part] = lower_end.parts[part] + 1;

    gboolean in_lower = FALSE;
    gboolean in_upper = FALSE;
    if (!is_anyone_in(self, low, lower_end, &in_lower, error) ||
        !is_anyone_in(self, upper_start, high, &in_upper, error))
        return FALSE;
    self->garbled |= !in_lower && !in_upper;
    return (self->garbled || !in_lower || bisect(self, low, lower_end, error)) &&
           (self->garbled || !in_upper || bisect(self, upper_start, high, error));
}

static gboolean gather_by_ranges(Search *self, GError **error)
{
    /* A device that is too slow for the search must not pass for none at all. */
    NtLssRequest all = {
        .service = NT_LSS_IDENTIFY,
        .address = self->product,
        .highest = self->product,
        .timeout_ms = NT_LSS_DEFAULT_TIMEOUT_MS,
    };
    NtLssResult result;

    all.highest.parts[NT_LSS_REVISION] = G_MAXUINT32;
    all.highest.parts[NT_LSS_SERIAL] = G_MAXUINT32;
    return ask(self, all, &result, error) &&
           (result.n_answers == 0 || bisect(self, all.address, all.highest, error));
}

/* A search's answers are all alike, so a late one passes for the next. The answer to a selective
 * switch is another, and comes only for the whole identity. */
static gboolean verify(Search *self, GError **error)
{
    for (guint i = 0; i < self->found->len && !self->garbled; i++) {
        NtLssDevice *device = &g_array_index(self->found, NtLssDevice, i);
        NtLssChannel channel = {.work = self->work, .device = *device};
        g_autoptr(GError) failure = NULL;

        nt_lss_channel_meet(&channel, &failure);
        *device = channel.device;
        self->garbled = g_error_matches(failure, NT_ERROR, NT_ERROR_NOT_FOUND);
        if (failure != NULL && !self->garbled) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean attempt(Search *self, GError **error)
{
    g_array_set_size(self->found, 0);
    self->garbled = FALSE;
    tell_count(self);
    if (!release_all(self, error))
        return FALSE;

    gboolean gathered = self->gather(self, error);
    return release_all(self, gathered ? error : NULL) && gathered && verify(self, error);
}

static GArray *search(Search *self, GError **error)
{
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(NtLssDevice));

    self->found = found;
    self->timeout_ms =
        self->work->timeout_ms != 0 ? self->work->timeout_ms : NT_LSS_SEARCH_TIMEOUT_MS;
    for (guint i = 0; i < ATTEMPTS; i++) {
        if (i > 0)
            self->timeout_ms *= PATIENCE_FACTOR;
        if (!attempt(self, error))
            return NULL;
        if (!self->garbled)
            return g_steal_pointer(&found);
    }

    g_set_error(error, NT_ERROR, NT_ERROR_PROTOCOL,
                _("A device answers the search, but not to the identity that came of it. Its "
                  "answers get lost, or take longer than %u ms."),
                self->timeout_ms);
    return NULL;
}

GArray *nt_lss_find_unconfigured(const NtLssWork *work, GError **error)
{
    g_autoptr(GArray) found = search(&(Search){.work = work, .gather = gather_by_fastscan}, error);
    if (found == NULL || found->len > 0)
        return g_steal_pointer(&found);

    NtLssChannel channel = {.work = work};
    NtLssResult result;
    if (!nt_lss_channel_ask(&channel, NT_LSS_IDENTIFY_UNCONFIGURED, 0, &result, error))
        return NULL;
    if (result.n_answers == 0)
        return g_steal_pointer(&found);

    g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                        _("There is a device without a node ID, but it has no fastscan. Address it "
                          "by its identity, or by a global switch."));
    return NULL;
}

GArray *nt_lss_find_product(const NtLssWork *work, guint32 vendor, guint32 product, GError **error)
{
    Search self = {.work = work, .gather = gather_by_ranges, .product = {{vendor, product}}};

    return search(&self, error);
}

gboolean nt_lss_inquire(const NtLssWork *work, const NtLssPlan *plan, NtLssDevice *device,
                        GError **error)
{
    NtLssChannel channel;

    if (!nt_lss_plan_read_traits(plan, &channel.traits, error))
        return FALSE;
    if (channel.traits.global_only) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                            _("This device answers no LSS inquiry. Its identity is in object "
                              "1018h."));
        return FALSE;
    }
    if (!nt_lss_channel_init(&channel, work, plan, error) || !nt_lss_channel_meet(&channel, error))
        return FALSE;

    *device = channel.device;
    return TRUE;
}
