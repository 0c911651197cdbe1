/* The [Emcy] sections of a profile: a device's own words for its faults. */
#include "core/dictionary/profile-private.h"

#include "core/base/error.h"
#include "core/base/locale.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define FIRST_MAKER_BYTE 3
#define N_MAKER_BYTES 5
#define N_FLAGS (N_MAKER_BYTES * 8)
#define FLAGS_PLACEHOLDER "{flags}"

typedef struct {
    NtSelector selector;
    const char *text;
    const char *plural_text;
    const char *flags[N_FLAGS];
    gboolean assumed;
} EmcyRule;

void nt_emcy_rule_free(gpointer data)
{
    EmcyRule *rule = data;

    nt_selector_clear(&rule->selector);
    g_free(rule);
}

static gboolean read_flag(EmcyRule *rule, const char *place, const char *name, GError **error)
{
    if (strlen(place) != strlen("3.0") || place[0] < '3' || place[0] > '7' || place[1] != '.' ||
        place[2] < '0' || place[2] > '7') {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                            _("A flag needs a byte from 3 to 7 and a bit from 0 to 7, such as "
                              "Flag.4.0"));
        return FALSE;
    }
    rule->flags[(place[0] - '0' - FIRST_MAKER_BYTE) * 8 + place[2] - '0'] =
        nt_locale_translate_name(name);
    return TRUE;
}

static gboolean read_key(EmcyRule *rule, const char *key, const char *text, GError **error)
{
    const char *place = nt_profile_strip_prefix(key, "Flag.");

    if (place != NULL)
        return read_flag(rule, place, text, error);
    if (g_ascii_strcasecmp(key, "Assumed") == 0)
        return nt_profile_flag_parse(text, &rule->assumed, error);
    if (g_ascii_strcasecmp(key, "Text") == 0)
        rule->text = nt_locale_translate_name(text);
    else if (g_ascii_strcasecmp(key, "TextPlural") == 0)
        rule->plural_text = nt_locale_translate_name(text);
    else
        return nt_profile_refuse_key(error);
    return TRUE;
}

gboolean nt_profile_add_emcy_rule(NtProfile *self, const NtProfileSection *section,
                                  const char *selector, GError **error)
{
    EmcyRule *rule = g_new0(EmcyRule, 1);

    g_ptr_array_add(self->emcy_rules, rule);
    if (!nt_selector_init(&rule->selector, selector, error))
        return nt_profile_locate_error(error, section->name, NULL);

    for (guint i = 0; i < section->keys->len; i++) {
        const char *key = section->keys->pdata[i];
        if (!read_key(rule, key, g_hash_table_lookup(section->values, key), error))
            return nt_profile_locate_error(error, section->name, key);
    }
    if (rule->text == NULL || *rule->text == '\0') {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX, _("The section needs a Text"));
        return nt_profile_locate_error(error, section->name, NULL);
    }
    return TRUE;
}

/* "1, 2 and 3" */
static char *join_names(const char *const *names, guint count)
{
    g_autoptr(GString) head = g_string_new(names[0]);

    if (count == 1)
        return g_strdup(names[0]);
    for (guint i = 1; i + 1 < count; i++)
        g_string_append_printf(head, ", %s", names[i]);
    /* Translators: the end of a list, as in “channels 1, 2 and 3”. */
    return g_strdup_printf(C_("list", "%s and %s"), head->str, names[count - 1]);
}

/* Returns NULL where the EMCY lacks something that the text needs. */
static char *make_text(const EmcyRule *rule, const NtBindings *bindings, const guint8 *maker,
                       gsize maker_size)
{
    const char *names[N_FLAGS];
    guint count = 0;

    for (guint i = 0; i < maker_size * 8; i++) {
        if (rule->flags[i] != NULL && (maker[i / 8] >> i % 8 & 1) != 0)
            names[count++] = rule->flags[i];
    }

    const char *template = count > 1 && rule->plural_text != NULL ? rule->plural_text : rule->text;
    g_autofree char *text = nt_bindings_expand(bindings, template);
    const char *placeholder = text != NULL ? strstr(text, FLAGS_PLACEHOLDER) : NULL;
    if (placeholder == NULL)
        return g_steal_pointer(&text);
    if (count == 0)
        return NULL;

    g_autofree char *list = join_names(names, count);
    return g_strdup_printf("%.*s%s%s", (int)(placeholder - text), text, list,
                           placeholder + strlen(FLAGS_PLACEHOLDER));
}

/* The last rule that fits, with its text; or NULL. */
static const EmcyRule *find_rule(const NtProfile *self, guint16 code, const guint8 *maker,
                                 gsize maker_size, char **text)
{
    NtBindings bytes = {0};

    maker_size = MIN(maker_size, N_MAKER_BYTES);
    for (guint i = 0; i < maker_size; i++)
        nt_bindings_set(&bytes, NT_VARIABLE_B3 + i, maker[i]);

    for (guint i = self->emcy_rules->len; i > 0; i--) {
        const EmcyRule *rule = self->emcy_rules->pdata[i - 1];
        NtBindings bindings = bytes;
        if (nt_selector_match(&rule->selector, NT_ADDRESS(code, 0), FALSE, NULL, &bindings) !=
            NT_TRUTH_TRUE)
            continue;

        *text = make_text(rule, &bindings, maker, maker_size);
        if (*text != NULL)
            return rule;
    }
    return NULL;
}

char *nt_profile_describe_emcy(const NtProfile *self, guint16 code, const guint8 *maker,
                               gsize maker_size, gboolean *assumed)
{
    char *text = NULL;
    const EmcyRule *rule = find_rule(self, code, maker, maker_size, &text);

    if (assumed != NULL)
        *assumed = rule != NULL && rule->assumed;
    return text;
}

gint64 nt_profile_get_emcy_channel(const NtProfile *self, guint16 code, const guint8 *maker,
                                   gsize maker_size)
{
    static const char *const placeholders[N_MAKER_BYTES] = {"{b3}", "{b4}", "{b5}", "{b6}", "{b7}"};
    g_autofree char *text = NULL;
    const EmcyRule *rule = find_rule(self, code, maker, maker_size, &text);
    gint64 channel = NT_EMCY_NO_CHANNEL;

    for (guint i = 0; rule != NULL && i < MIN(maker_size, N_MAKER_BYTES); i++) {
        if (strstr(rule->text, placeholders[i]) != NULL)
            channel = MAX(channel, 0) << 8 | maker[i];
    }
    return channel;
}

char *nt_profile_describe_error_field(const NtProfile *self, guint32 field, gboolean *assumed)
{
    guint8 maker[] = {field >> 16 & 0xFF, field >> 24};
    return nt_profile_describe_emcy(self, field & 0xFFFF, maker, sizeof maker, assumed);
}
