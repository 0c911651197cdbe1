#include "core/commission/device.h"

#include "core/base/error.h"
#include "core/base/number.h"

#include <glib/gi18n-lib.h>

static const NtIdentityField fields[NT_LSS_N_PARTS] = {
    NT_IDENTITY_VENDOR,
    NT_IDENTITY_PRODUCT,
    NT_IDENTITY_REVISION,
    NT_IDENTITY_SERIAL,
};

static NtLssAddress get_numbers(const NtIdentity *identity)
{
    return (NtLssAddress){
        {identity->vendor, identity->product, identity->revision, identity->serial}};
}

gboolean nt_lss_device_get_address(const NtLssDevice *self, NtLssAddress *address)
{
    for (guint part = 0; part < NT_LSS_N_PARTS; part++) {
        if (!(self->identity.known & fields[part]))
            return FALSE;
    }
    if (address != NULL)
        *address = get_numbers(&self->identity);
    return TRUE;
}

void nt_lss_device_set_address(NtLssDevice *self, const NtLssAddress *address)
{
    self->identity.vendor = address->parts[NT_LSS_VENDOR];
    self->identity.product = address->parts[NT_LSS_PRODUCT];
    self->identity.revision = address->parts[NT_LSS_REVISION];
    self->identity.serial = address->parts[NT_LSS_SERIAL];
    for (guint part = 0; part < NT_LSS_N_PARTS; part++)
        self->identity.known |= fields[part];
}

gboolean nt_lss_device_may_be(const NtLssDevice *self, const NtIdentity *identity)
{
    NtLssAddress own = get_numbers(&self->identity);
    NtLssAddress other = get_numbers(identity);

    for (guint part = 0; part < NT_LSS_N_PARTS; part++) {
        if (self->identity.known & identity->known & fields[part] &&
            own.parts[part] != other.parts[part])
            return FALSE;
    }
    return TRUE;
}

char *nt_lss_device_format_address(const NtLssDevice *self)
{
    NtLssAddress address = get_numbers(&self->identity);
    GString *text = g_string_new(NULL);

    for (guint part = 0; part < NT_LSS_N_PARTS; part++) {
        if (part > 0)
            g_string_append_c(text, ':');
        if (self->identity.known & fields[part])
            g_string_append_printf(text, part == NT_LSS_SERIAL ? "%u" : "0x%X",
                                   address.parts[part]);
        else
            g_string_append_c(text, '-');
    }
    return g_string_free(text, FALSE);
}

static gboolean parse_part(char *text, guint32 *part)
{
    NtNumber number;

    if (!nt_number_parse(g_strstrip(text), &number, NULL, NULL) || !number.is_whole ||
        number.negative || number.may_be_grouped || number.magnitude > G_MAXUINT32)
        return FALSE;
    *part = number.magnitude;
    return TRUE;
}

gboolean nt_lss_address_parse(const char *text, guint n_parts, NtLssAddress *address,
                              GError **error)
{
    g_auto(GStrv) words = g_strsplit(text, ":", NT_LSS_N_PARTS + 1);
    gboolean valid = g_strv_length(words) == n_parts;

    *address = (NtLssAddress){0};
    for (guint part = 0; valid && part < n_parts; part++)
        valid = parse_part(words[part], &address->parts[part]);
    if (valid)
        return TRUE;

    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                n_parts == NT_LSS_N_PARTS
                    ? _("“%s” is not an identity: write VENDOR:PRODUCT:REVISION:SERIAL, each a "
                        "32-bit number in decimal or with 0x")
                    : _("“%s” is not a product: write VENDOR:PRODUCT, each a 32-bit number in "
                        "decimal or with 0x"),
                text);
    return FALSE;
}
