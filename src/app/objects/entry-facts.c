#include "app/objects/entry-facts.h"

#include "app/widgets/place-mark.h"

#include <glib/gi18n.h>

static void add_value(NtFacts *facts, const char *name, const NtMeaning *meaning,
                      const NtValue *value)
{
    g_autofree char *text = nt_meaning_format(meaning, value);
    nt_facts_add(facts, name, text);
}

static void add_stated(NtFacts *facts, const char *name, const NtMeaning *meaning,
                       const NtStated *stated, guint8 node_id)
{
    g_autoptr(NtValue) value = nt_stated_resolve(stated, node_id);
    add_value(facts, name, meaning, value);
}

static void add_raw(NtFacts *facts, const NtValue *value)
{
    if (value == NULL)
        return;

    NtDataKind kind = nt_data_type_kind(nt_value_get_type(value));
    gsize size = 0;
    const guint8 *bytes = nt_value_get_data(value, &size);

    if (kind == NT_KIND_BYTES || kind == NT_KIND_TEXT) {
        nt_facts_addf(facts, _("Size"), ngettext("%zu byte", "%zu bytes", size), size);
        return;
    }

    g_autofree char *decimal = nt_value_to_string(value);
    g_autoptr(GString) hex = g_string_new(NULL);
    while (size > 0)
        g_string_append_printf(hex, "%02X", bytes[--size]);
    nt_facts_addf(facts, _("Raw"), "%s (%sh)", decimal, hex->str);
}

void nt_entry_facts_show(NtFacts *facts, NtSubject *subject, const NtEntry *entry,
                         const NtMeaning *meaning)
{
    guint8 node_id = nt_subject_get_node_id(subject);
    gboolean in_file = nt_subject_get_file(subject) != NULL;
    NtPlace place = nt_subject_get_place(subject, entry->address);

    nt_facts_begin(facts);
    nt_facts_add(facts, _("State"), nt_place_describe(place, in_file));
    if (place == NT_PLACE_EDITED)
        add_value(facts, in_file ? _("Saved") : _("On the device"), meaning,
                  nt_config_get_baseline(nt_subject_get_config(subject), entry->address));
    add_raw(facts, nt_subject_get_value(subject, entry->address));
    add_stated(facts, _("Default"), meaning, &entry->default_value, node_id);
    add_stated(facts, _("Minimum"), meaning, &entry->low_limit, node_id);
    add_stated(facts, _("Maximum"), meaning, &entry->high_limit, node_id);
    if (meaning->quantity.assumed)
        nt_facts_add(facts, _("Unit"), _("Assumed: the manual does not give it"));
    nt_facts_end(facts);
}
