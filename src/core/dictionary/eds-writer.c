/* Writes a DCF as the fewest changes to the text that was read. */
#include "core/dictionary/eds-value.h"

#include <string.h>

#define COB_ID_BITS 0x7FF
#define CODE_VAR 7
#define CODE_RECORD 9

typedef struct {
    const char *start;
    const char *end;
    char *text;
} Edit;

typedef struct {
    const NtEdsDocument *document;
    const NtValueSource *values;
    guint8 node_id;
    NtEdsWriteMode mode;
    char *line_end;
    GArray *edits;
    GString *tail;       /* new sections */
    GArray *new_indexes; /* of objects that were only implied */
} Writer;

/* Takes `text`. */
static void replace(Writer *self, const char *start, const char *end, char *text)
{
    Edit edit = {start, end, text};
    g_array_append_val(self->edits, edit);
}

static void add_heading(Writer *self, const char *name)
{
    g_string_append_printf(self->tail, "%s%s[%s]", self->line_end, self->line_end, name);
}

/* A NULL section stands for the last new one. */
static void add_key(Writer *self, const NtEdsSection *section, const char *name, const char *value)
{
    g_autofree char *line = g_strconcat(self->line_end, name, "=", value, NULL);

    if (section == NULL) {
        g_string_append(self->tail, line);
        return;
    }

    /* Not between a text and the comment that holds its exact bytes. */
    NtSpan exact = nt_eds_find_exact_bytes(self->document, &(NtEdsKey){.value = {section->end, 0}});
    const char *at =
        nt_eds_document_find_line_end(self->document, exact.length > 0 ? exact.text : section->end);
    /* Nor after the padding of a last line. */
    if (*at == '\0')
        at = exact.length > 0 ? exact.text + nt_span_trim(exact).length : section->end;
    replace(self, at, at, g_steal_pointer(&line));
}

static void replace_number(Writer *self, const NtEdsKey *key, const char *value)
{
    NtSpan old = nt_eds_cut_comment(key->value);
    gboolean touches_comment = old.length == 0 && key->value.length > 0;

    replace(self, old.text, old.text + old.length,
            g_strconcat(value, touches_comment ? " " : "", NULL));
}

static void set_count(Writer *self, const NtEdsSection *section, const char *name, guint32 number)
{
    const NtEdsKey *key = nt_eds_document_find_key(self->document, section, name);
    g_autofree char *text = g_strdup_printf("%u", number);
    guint32 old = 0;

    if (key == NULL)
        add_key(self, section, name, text);
    else if (!nt_eds_parse_count(key->value, &old) || old != number)
        replace_number(self, key, text);
}

static void replace_value(Writer *self, const NtEdsKey *key, NtDataType type, const char *value)
{
    if (nt_data_type_size(type) > 0) {
        replace_number(self, key, value);
        return;
    }

    NtSpan exact = nt_eds_find_exact_bytes(self->document, key);
    NtSpan last = exact.length > 0 ? nt_span_trim(exact) : key->value;
    replace(self, key->value.text, last.text + last.length, g_strdup(value));
}

static char *format_stated(const Writer *self, const NtStated *stated, gboolean hex)
{
    GString *text = g_string_new(NULL);

    nt_eds_append_value(text, self->document, stated, hex, self->line_end);
    return g_string_free(text, FALSE);
}

static gboolean is_hex(const NtEdsKey *key)
{
    NtSpan text = nt_eds_cut_comment(key->value);
    return memchr(text.text, 'x', text.length) != NULL ||
           memchr(text.text, 'X', text.length) != NULL;
}

/* Returns the text that an entry's value must get, "" to remove it, or NULL to leave it. `model` is
 * the key whose notation is followed, or NULL. */
static char *plan_value(const Writer *self, const NtEntry *entry, const NtEdsKey *model)
{
    NtValue *value = self->values->get(self->values->data, entry->address);
    gboolean configured = entry->configured.value != NULL;
    gboolean all = self->mode == NT_EDS_WRITE_ALL;

    if (value == NULL)
        return all && configured ? g_strdup("") : NULL;

    g_autoptr(NtValue) old = nt_entry_resolve(entry, self->node_id);
    if (nt_value_equal(old, value) && (configured || !all))
        return NULL;

    /* With no node known, a COB-ID whose flags alone have changed still has to follow the node. */
    gboolean followed = (configured ? entry->configured : entry->default_value).adds_node_id;
    gboolean same_id = ((nt_value_get_int(old) ^ nt_value_get_int(value)) & COB_ID_BITS) == 0;
    NtStated stated = {.value = value, .adds_node_id = self->node_id == 0 && followed && same_id};
    return format_stated(self, &stated,
                         model != NULL ? is_hex(model) : entry->type == NT_UNSIGNED32);
}

static const NtEdsSection *find_own_section(const Writer *self, const NtEntry *entry)
{
    guint16 index = entry->object->index;

    if (entry->object->kind == NT_OBJECT_VARIABLE)
        return nt_eds_find_variable(self->document, index);
    return nt_eds_document_find(self->document, NT_SECTION_SUB, index,
                                NT_ADDRESS_SUB(entry->address));
}

/* Writes the values of an object's [1016Value] section; `texts` is by sub-index. */
static void write_listed(Writer *self, const NtObject *object, const NtEdsSection *list,
                         const NtEdsKey *const *keys, char *const *texts)
{
    guint count = 0;

    for (guint sub = 1; sub < NT_N_SUBS; sub++)
        count += texts[sub] != NULL ? *texts[sub] != '\0'
                                    : keys[sub] != NULL && keys[sub]->value.length > 0;
    if (list == NULL) {
        g_autofree char *heading = g_strdup_printf("%04XValue", object->index);
        add_heading(self, heading);
    }
    set_count(self, list, "NrOfEntries", count);

    for (guint i = 0; i < object->n_entries; i++) {
        guint8 sub = NT_ADDRESS_SUB(object->entries[i].address);
        g_autofree char *name = g_strdup_printf("%u", sub);
        if (texts[sub] != NULL && keys[sub] != NULL)
            replace_value(self, keys[sub], object->entries[i].type, texts[sub]);
        else if (texts[sub] != NULL)
            add_key(self, list, name, texts[sub]);
    }
}

static void add_number(Writer *self, const char *name, guint number, int n_digits)
{
    g_autofree char *text = g_strdup_printf("0x%0*X", n_digits, number);
    add_key(self, NULL, name, text);
}

/* Writes out an object that CompactPDO implied, since few tools would find its values otherwise. */
static void write_implied(Writer *self, const NtObject *object, char *const *texts)
{
    g_autofree char *index = g_strdup_printf("%04X", object->index);

    g_array_append_val(self->new_indexes, object->index);
    add_heading(self, index);
    add_key(self, NULL, "ParameterName", object->name);
    add_number(self, "ObjectType", CODE_RECORD, 1);
    set_count(self, NULL, "SubNumber", object->n_entries);

    for (guint i = 0; i < object->n_entries; i++) {
        const NtEntry *entry = &object->entries[i];
        guint8 sub = NT_ADDRESS_SUB(entry->address);
        g_autofree char *heading = g_strdup_printf("%ssub%X", index, sub);

        add_heading(self, heading);
        add_key(self, NULL, "ParameterName", entry->name);
        add_number(self, "ObjectType", CODE_VAR, 1);
        add_number(self, "DataType", entry->type, 4);
        add_key(self, NULL, "AccessType", nt_access_name(entry->access));
        if (entry->default_value.value != NULL) {
            g_autofree char *text = format_stated(self, &entry->default_value, TRUE);
            add_key(self, NULL, "DefaultValue", text);
        }
        add_key(self, NULL, "PDOMapping", "0");
        if (texts[sub] != NULL)
            add_key(self, NULL, "ParameterValue", texts[sub]);
    }
}

static void write_object(Writer *self, const NtObject *object)
{
    const NtEdsDocument *document = self->document;
    const NtEdsSection *main = nt_eds_document_find(document, NT_SECTION_OBJECT, object->index, 0);
    const NtEdsSection *list = nt_eds_document_find(document, NT_SECTION_VALUES, object->index, 0);
    const NtEdsKey *listed[NT_N_SUBS];
    char *texts[NT_N_SUBS] = {0}; /* for the entries that have no section of their own */
    gboolean has_texts = FALSE;

    nt_eds_number_keys(document, list, listed);
    for (guint i = 0; i < object->n_entries; i++) {
        const NtEntry *entry = &object->entries[i];
        guint8 sub = NT_ADDRESS_SUB(entry->address);
        const NtEdsSection *own = find_own_section(self, entry);
        const NtEdsKey *key = nt_eds_document_find_key(document, own, "ParameterValue");
        const NtEdsKey *model = key != NULL ? key : listed[sub];

        if (model == NULL || model->value.length == 0)
            model = nt_eds_document_get(document, own != NULL ? own : main, "DefaultValue");
        g_autofree char *text = plan_value(self, entry, model);
        if (text == NULL)
            continue;

        if (key != NULL) {
            replace_value(self, key, entry->type, text);
        } else if (own != NULL && (listed[sub] == NULL || own == main)) {
            add_key(self, own, "ParameterValue", text);
        } else {
            /* CompactSubObj is the count already, and other tools expect no line for it. */
            g_autoptr(NtValue) old = nt_entry_resolve(entry, self->node_id);
            if (sub == 0 && main != NULL &&
                nt_value_equal(old, self->values->get(self->values->data, entry->address)))
                continue;
            texts[sub] = g_steal_pointer(&text);
            has_texts = TRUE;
        }
    }

    if (has_texts && main == NULL && list == NULL)
        write_implied(self, object, texts);
    else if (has_texts)
        write_listed(self, object, list, listed, texts);
    for (guint i = 0; has_texts && i < NT_N_SUBS; i++)
        g_free(texts[i]);
}

static void list_new_objects(Writer *self)
{
    const NtEdsSection *list = nt_eds_document_find_named(self->document, "OptionalObjects");
    guint n_keys = 0;
    const NtEdsKey *keys = nt_eds_document_list_keys(self->document, list, &n_keys);
    g_autofree guint8 *listed = g_malloc0(G_MAXUINT16 + 1);
    guint32 last = 0;

    for (guint i = 0; i < n_keys; i++) {
        guint32 number = 0;
        guint32 index = 0;
        if (!nt_eds_parse_count(keys[i].name, &number) || number > G_MAXUINT16)
            continue;
        last = MAX(last, number);
        if (nt_eds_parse_count(keys[i].value, &index) && index <= G_MAXUINT16)
            listed[index] = TRUE;
    }

    guint n_new = 0;
    for (guint i = 0; i < self->new_indexes->len; i++)
        n_new += !listed[g_array_index(self->new_indexes, guint16, i)];
    if (n_new == 0)
        return;
    if (list == NULL)
        add_heading(self, "OptionalObjects");
    set_count(self, list, "SupportedObjects", last + n_new);

    for (guint i = 0; i < self->new_indexes->len; i++) {
        guint16 index = g_array_index(self->new_indexes, guint16, i);
        if (listed[index])
            continue;
        g_autofree char *name = g_strdup_printf("%u", ++last);
        g_autofree char *value = g_strdup_printf("0x%04X", index);
        add_key(self, list, name, value);
    }
}

static void write_commissioning(Writer *self, const NtDeviceInfo *info, guint32 bit_rate)
{
    const NtEdsSection *section = nt_eds_document_find_named(self->document, NT_COMMISSIONING);
    gboolean new_node = self->node_id != info->node_id;
    gboolean new_rate = bit_rate != 0 && bit_rate != info->bit_rate;

    if (!new_node && !new_rate)
        return;
    if (section == NULL)
        add_heading(self, NT_COMMISSIONING);
    else if (!nt_span_is(section->name, NT_COMMISSIONING))
        replace(self, section->name.text, section->name.text + section->name.length,
                g_strdup(NT_COMMISSIONING));

    if (new_node)
        set_count(self, section, "NodeID", self->node_id);
    if (new_rate)
        set_count(self, section, "Baudrate", bit_rate / 1000);
}

static int compare_edits(const void *first, const void *second)
{
    const Edit *a = first;
    const Edit *b = second;

    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    /* A blank value gets its text before a new line follows it. */
    return (*a->text == '\r' || *a->text == '\n') - (*b->text == '\r' || *b->text == '\n');
}

static GBytes *apply_edits(Writer *self)
{
    const NtEdsDocument *document = self->document;
    g_autoptr(GString) out = g_string_sized_new(document->length);
    const char *at = document->text;

    /* New sections go before the blank lines and the padding at the end. */
    NtSpan body = nt_span_trim((NtSpan){document->text, document->length});
    const char *body_end = body.text + body.length;
    body_end += strspn(body_end, " \t");

    g_array_sort(self->edits, compare_edits);
    for (guint i = 0; i < self->edits->len; i++) {
        const Edit *edit = &g_array_index(self->edits, Edit, i);
        g_string_append_len(out, at, MAX(edit->start - at, 0));
        g_string_append(out, edit->text);
        at = MAX(at, edit->end);
    }
    body_end = MAX(body_end, at);
    g_string_append_len(out, at, body_end - at);
    g_string_append(out, self->tail->str);
    g_string_append_len(out, body_end, document->text + document->length - body_end);
    return nt_text_encode(out->str, out->len, document->format);
}

static char *find_line_end(const NtEdsDocument *document)
{
    const char *cursor = document->text;
    gsize length = nt_text_take_line(&cursor, document->text + document->length);
    const char *line_end = document->text + length;

    return cursor > line_end ? g_strndup(line_end, cursor - line_end) : g_strdup("\r\n");
}

static void clear_edit(gpointer edit)
{
    g_free(((Edit *)edit)->text);
}

GBytes *nt_eds_write(const NtEds *self, const NtValueSource *values, guint8 node_id,
                     guint32 bit_rate, NtEdsWriteMode mode)
{
    const NtDictionary *dictionary = nt_eds_get_dictionary(self);
    const NtDeviceInfo *info = nt_dictionary_get_info(dictionary);
    g_autofree char *line_end = find_line_end(nt_eds_get_document(self));
    g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(Edit));
    g_autoptr(GArray) new_indexes = g_array_new(FALSE, FALSE, sizeof(guint16));
    g_autoptr(GString) tail = g_string_new(NULL);
    Writer writer = {
        .document = nt_eds_get_document(self),
        .values = values,
        .node_id = node_id != 0 ? node_id : info->node_id,
        .mode = mode,
        .line_end = line_end,
        .edits = edits,
        .tail = tail,
        .new_indexes = new_indexes,
    };
    guint n_objects = 0;
    const NtObject *objects = nt_dictionary_get_objects(dictionary, &n_objects);

    g_array_set_clear_func(edits, clear_edit);
    write_commissioning(&writer, info, bit_rate);
    for (guint i = 0; values != NULL && i < n_objects; i++)
        write_object(&writer, &objects[i]);
    list_new_objects(&writer);

    if (edits->len == 0 && tail->len == 0)
        return g_bytes_ref(nt_eds_get_bytes(self));
    return apply_edits(&writer);
}
