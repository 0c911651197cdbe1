/* Makes objects and entries from the sections that describe them. */
#include "core/dictionary/eds-reader.h"

#include "core/base/input-limits.h"
#include "core/dictionary/eds-value.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define COMPACT_MAX 254
#define WORD_SIZE 24
#define FIRST_COMMUNICATION_INDEX 0x1000
/* CanFestival gives each range of values a data type of its own, from this number on. */
#define FIRST_RANGE_TYPE 0xA0
#define RANGE_TYPE_SUB 1

typedef enum {
    CODE_NULL = 0,
    CODE_DOMAIN = 2,
    CODE_DEFTYPE = 5,
    CODE_DEFSTRUCT = 6,
    CODE_VAR = 7,
    CODE_ARRAY = 8,
    CODE_RECORD = 9,
} ObjectCode;

/* The sections of one index. */
typedef struct {
    guint16 index;
    guint line;
    const NtEdsSection *main;
    const NtEdsSection *names;
    const NtEdsSection *values;
    const NtEdsSection *subs;
    guint n_subs;
} Sections;

const char *nt_eds_reader_keep_name(NtEdsReader *self, NtSpan name)
{
    char safe[NT_LIMIT_EDS_NAME + 1];

    name = nt_eds_unquote(name);
    nt_text_sanitize_into(safe, sizeof safe, name.text, name.length);
    return g_string_chunk_insert(self->names, safe);
}

static const NtEdsKey *get(const NtEdsReader *self, const NtEdsSection *section, const char *name)
{
    return nt_eds_document_get(self->document, section, name);
}

/* Gives a key's value in lower case, without a comment and without the marks between words. */
static void get_word(const NtEdsKey *key, char word[WORD_SIZE])
{
    NtSpan text = nt_eds_cut_comment(key->value);
    guint length = 0;

    for (guint i = 0; i < text.length && length + 1 < WORD_SIZE; i++) {
        if (g_ascii_isalnum(text.text[i]))
            word[length++] = g_ascii_tolower(text.text[i]);
    }
    word[length] = '\0';
}

static ObjectCode read_object_code(NtEdsReader *self, const NtEdsSection *section)
{
    static const char *const words[] = {
        [CODE_NULL] = "null",           [CODE_DOMAIN] = "domain", [CODE_DEFTYPE] = "deftype",
        [CODE_DEFSTRUCT] = "defstruct", [CODE_VAR] = "var",       [CODE_ARRAY] = "array",
        [CODE_RECORD] = "record",
    };
    const NtEdsKey *key = get(self, section, "ObjectType");
    guint32 code = G_MAXUINT32;
    char word[WORD_SIZE];

    if (key == NULL)
        return CODE_VAR;
    if (nt_eds_parse_count(key->value, &code) && code < G_N_ELEMENTS(words) && words[code] != NULL)
        return code;

    get_word(key, word);
    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        if (words[i] != NULL && g_str_has_prefix(word, words[i]))
            return i;
    }
    nt_eds_document_warn(self->document, key->line, _("“%.*s” is no object type, and is ignored"),
                         NT_SPAN_QUOTE(key->value));
    return CODE_VAR;
}

static gboolean parse_type_number(NtSpan text, guint32 *type)
{
    /* Four digits such as 0010 are the usual 0x0010 without its prefix, and not octal. */
    if (text.length == 4 && text.text[0] == '0' && text.text[1] == '0') {
        char prefixed[] = {'0', 'x', text.text[2], text.text[3], '\0'};
        return nt_eds_parse_count((NtSpan){prefixed, strlen(prefixed)}, type);
    }
    return nt_eds_parse_count(text, type) && *type <= G_MAXUINT16;
}

/* Returns 0 where the section states none. */
static NtDataType read_type(NtEdsReader *self, const NtEdsSection *section)
{
    const NtEdsKey *key = get(self, section, "DataType");
    guint32 type = 0;
    if (key == NULL)
        return 0;

    NtSpan text = nt_eds_cut_comment(key->value);
    if (!parse_type_number(text, &type)) {
        g_autofree char *name = g_strndup(text.text, MIN(text.length, WORD_SIZE));
        NtDataType named = 0;
        if (!nt_data_type_parse(name, &named, NULL))
            nt_eds_document_warn(self->document, key->line,
                                 _("“%.*s” is no data type, and is ignored"), NT_SPAN_QUOTE(text));
        return named;
    }
    if (type == 0 || type == NT_DOMAIN || !g_str_equal(nt_data_type_name(type), "DOMAIN"))
        return type;

    const NtEdsSection *range =
        nt_eds_document_find(self->document, NT_SECTION_TYPE, type, RANGE_TYPE_SUB);
    const NtEdsKey *base = type >= FIRST_RANGE_TYPE ? get(self, range, "DefaultValue") : NULL;
    guint32 base_type = 0;
    /* Every entry of the type comes here, so the line's length must not count. */
    if (base != NULL &&
        nt_eds_parse_count((NtSpan){base->value.text, nt_span_get_quote_length(base->value)},
                           &base_type) &&
        nt_data_type_is_number(base_type))
        return base_type;

    nt_eds_document_warn(self->document, key->line,
                         _("The data type 0x%04X is unknown; its values are raw bytes"), type);
    return type;
}

static gboolean read_access(NtEdsReader *self, const NtEdsSection *section, NtAccess *access)
{
    static const struct {
        const char *word;
        NtAccess access;
    } words[] = {
        {"rw", NT_ACCESS_RW},        {"ro", NT_ACCESS_RO},          {"rww", NT_ACCESS_RWW},
        {"rwr", NT_ACCESS_RWR},      {"const", NT_ACCESS_CONST},    {"wo", NT_ACCESS_WO},
        {"r", NT_ACCESS_RO},         {"read", NT_ACCESS_RO},        {"readonly", NT_ACCESS_RO},
        {"w", NT_ACCESS_WO},         {"write", NT_ACCESS_WO},       {"writeonly", NT_ACCESS_WO},
        {"readwrite", NT_ACCESS_RW}, {"constant", NT_ACCESS_CONST}, {"wr", NT_ACCESS_RW},
    };
    const NtEdsKey *key = get(self, section, "AccessType");
    char word[WORD_SIZE];

    if (key == NULL)
        return FALSE;
    get_word(key, word);
    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_str_equal(word, words[i].word)) {
            *access = words[i].access;
            return TRUE;
        }
    }
    nt_eds_document_warn(self->document, key->line, _("“%.*s” is no access type, and is ignored"),
                         NT_SPAN_QUOTE(key->value));
    return FALSE;
}

static void clear_stated(NtStated *stated)
{
    nt_value_unref(stated->value);
    *stated = (NtStated){0};
}

static void read_limits(NtEdsReader *self, const NtEdsSection *section, NtEntry *entry)
{
    const NtEdsKey *high_key = get(self, section, "HighLimit");
    NtStated *low = &entry->low_limit;
    NtStated *high = &entry->high_limit;

    *low = nt_eds_read_limit(self->document, get(self, section, "LowLimit"), entry->type);
    *high = nt_eds_read_limit(self->document, high_key, entry->type);
    if (low->value == NULL || high->value == NULL || low->adds_node_id != high->adds_node_id)
        return;

    if (nt_value_get_number(low->value) == 0 && nt_value_get_number(high->value) == 0 &&
        !low->adds_node_id)
        nt_eds_document_warn(self->document, high_key->line, "%s",
                             _("Both limits are 0, and are ignored"));
    else if (nt_value_compare(low->value, high->value) > 0)
        nt_eds_document_warn(self->document, high_key->line, "%s",
                             _("LowLimit is above HighLimit; both are ignored"));
    else
        return;
    clear_stated(low);
    clear_stated(high);
}

static const char *read_name(NtEdsReader *self, const NtEdsSection *section)
{
    const NtEdsKey *key = get(self, section, "ParameterName");

    if (key != NULL)
        return nt_eds_reader_keep_name(self, key->value);
    nt_eds_document_warn(self->document, section->line, _("[%.*s] has no ParameterName"),
                         NT_SPAN_QUOTE(section->name));
    return nt_eds_reader_keep_name(self, section->name);
}

/* `fallback` has the type and the access for a section that states none. */
static NtEntry read_entry(NtEdsReader *self, const NtEdsSection *section, const NtEntry *fallback)
{
    NtEntry entry = {
        .address = NT_ADDRESS(section->index, section->sub),
        .name = read_name(self, section),
        .type = read_type(self, section),
        .access = fallback->access,
    };
    gboolean has_access = read_access(self, section, &entry.access);
    gboolean is_domain =
        (entry.type == 0 || !has_access) && read_object_code(self, section) == CODE_DOMAIN;
    guint32 mappable = 0;

    if (entry.type == 0) {
        entry.type = is_domain ? NT_DOMAIN : fallback->type;
        if (!is_domain)
            nt_eds_document_warn(self->document, section->line,
                                 _("[%.*s] has no DataType, and is read as %s"),
                                 NT_SPAN_QUOTE(section->name), nt_data_type_name(entry.type));
    }
    if (!has_access && is_domain)
        entry.access = NT_ACCESS_RW;
    else if (!has_access)
        nt_eds_document_warn(self->document, section->line,
                             _("[%.*s] has no AccessType, and is read as %s"),
                             NT_SPAN_QUOTE(section->name), nt_access_name(entry.access));

    nt_eds_read_count(self->document, get(self, section, "PDOMapping"), &mappable);
    entry.mappable = mappable != 0;
    entry.default_value =
        nt_eds_read_value(self->document, get(self, section, "DefaultValue"), entry.type);
    if (nt_data_type_is_number(entry.type))
        read_limits(self, section, &entry);
    return entry;
}

static void read_configured(NtEdsReader *self, const NtEdsSection *section, const NtEdsKey *listed,
                            NtEntry *entry)
{
    const NtEdsKey *own = nt_eds_document_find_key(self->document, section, "ParameterValue");

    entry->configured = nt_eds_read_value(self->document, own != NULL ? own : listed, entry->type);
}

static NtEntry copy_element(NtEdsReader *self, const NtEntry *pattern, guint8 sub,
                            const NtEdsKey *name)
{
    NtEntry entry = *pattern;

    entry.address |= sub;
    nt_value_ref(entry.default_value.value);
    nt_value_ref(entry.low_limit.value);
    nt_value_ref(entry.high_limit.value);
    if (name != NULL && name->value.length > 0) {
        entry.name = nt_eds_reader_keep_name(self, name->value);
    } else {
        char numbered[NT_LIMIT_EDS_NAME + sizeof " 255"];
        g_snprintf(numbered, sizeof numbered, "%s %u", pattern->name, sub);
        entry.name = g_string_chunk_insert(self->names, numbered);
    }
    return entry;
}

static NtEntry make_count(guint16 index, guint count)
{
    return (NtEntry){
        .address = NT_ADDRESS(index, 0),
        .name = "Number of entries",
        .type = NT_UNSIGNED8,
        .access = NT_ACCESS_RO,
        .default_value.value = nt_value_new_int(NT_UNSIGNED8, count),
    };
}

static const NtEntry unknown_entry = {.type = NT_DOMAIN, .access = NT_ACCESS_RO};
static const NtEntry count_entry = {.type = NT_UNSIGNED8, .access = NT_ACCESS_RO};

/* The elements of CompactSubObj, where no section of their own takes their place. */
static void add_compact_entries(NtEdsReader *self, const Sections *sections, guint count,
                                NtObject *object)
{
    const NtEdsKey *names[NT_N_SUBS];
    const NtEdsKey *values[NT_N_SUBS];
    NtEntry pattern = read_entry(self, sections->main, &unknown_entry);
    guint next = 0;

    object->name = pattern.name;
    nt_eds_number_keys(self->document, sections->names, names);
    nt_eds_number_keys(self->document, sections->values, values);
    for (guint sub = 0; sub < NT_N_SUBS; sub++) {
        const NtEdsSection *own = NULL;
        NtEntry entry;

        if (next < sections->n_subs && sections->subs[next].sub == sub) {
            own = &sections->subs[next++];
            entry = read_entry(self, own, sub == 0 ? &count_entry : &pattern);
        } else if (sub == 0) {
            entry = make_count(sections->index, count);
        } else if (sub <= count) {
            entry = copy_element(self, &pattern, sub, names[sub]);
        } else {
            if (values[sub] != NULL)
                nt_eds_document_warn(self->document, values[sub]->line,
                                     _("The object has no sub-index %u, so its value is ignored"),
                                     sub);
            continue;
        }
        read_configured(self, own, values[sub], &entry);
        g_array_append_val(self->entries, entry);
    }
    clear_stated(&pattern.default_value);
    clear_stated(&pattern.low_limit);
    clear_stated(&pattern.high_limit);
}

static void check_sub_number(NtEdsReader *self, const Sections *sections)
{
    const NtEdsKey *key = get(self, sections->main, "SubNumber");
    guint32 stated = 0;

    if (nt_eds_read_count(self->document, key, &stated) && stated != sections->n_subs)
        nt_eds_document_warn(self->document, key->line,
                             _("SubNumber is %u, but the sections that follow count %u"), stated,
                             sections->n_subs);
}

static void add_written_entries(NtEdsReader *self, const Sections *sections, NtObject *object)
{
    const NtEdsKey *values[NT_N_SUBS];
    NtEntry element = unknown_entry;

    if (sections->main != NULL) {
        object->name = read_name(self, sections->main);
        NtDataType type = object->kind != NT_OBJECT_RECORD ? read_type(self, sections->main) : 0;
        element.type = type != 0 ? type : element.type;
        read_access(self, sections->main, &element.access);
        check_sub_number(self, sections);
    }

    nt_eds_number_keys(self->document, sections->values, values);
    for (guint i = 0; i < sections->n_subs; i++) {
        const NtEdsSection *section = &sections->subs[i];
        gboolean is_count = section->sub == 0 && object->kind != NT_OBJECT_VARIABLE;
        NtEntry entry = read_entry(self, section, is_count ? &count_entry : &element);

        read_configured(self, section, values[section->sub], &entry);
        g_array_append_val(self->entries, entry);
        if (object->kind == NT_OBJECT_ARRAY && !is_count)
            element.type = entry.type;
        if (object->name == NULL && object->kind == NT_OBJECT_VARIABLE)
            object->name = entry.name;
    }
    if (object->name == NULL) {
        g_autofree char *name = g_strdup_printf("%04X", sections->index);
        object->name = g_string_chunk_insert(self->names, name);
    }
}

/* Goes by the sections where they contradict the ObjectType. */
static NtObjectKind choose_kind(NtEdsReader *self, const Sections *sections, ObjectCode code)
{
    gboolean only_sub_0 = sections->n_subs == 1 && sections->subs[0].sub == 0;

    if (sections->main == NULL)
        nt_eds_document_warn(self->document, sections->line,
                             _("[%04X] is missing, and is made from its sub-indexes"),
                             sections->index);
    if (code == CODE_ARRAY)
        return NT_OBJECT_ARRAY;
    if (code == CODE_RECORD)
        return NT_OBJECT_RECORD;
    if (sections->main != NULL && !only_sub_0)
        nt_eds_document_warn(self->document, sections->line,
                             _("[%04X] is a variable but has sub-indexes, and is read as a record"),
                             sections->index);
    return only_sub_0 ? NT_OBJECT_VARIABLE : NT_OBJECT_RECORD;
}

static void add_variable(NtEdsReader *self, const Sections *sections, ObjectCode code,
                         NtObject *object)
{
    if (code == CODE_ARRAY || code == CODE_RECORD) {
        if (get(self, sections->main, "DataType") == NULL) {
            nt_eds_document_warn(self->document, sections->line,
                                 _("[%04X] has no sub-indexes, and is left out"), sections->index);
            return;
        }
        nt_eds_document_warn(self->document, sections->line,
                             _("[%04X] has no sub-indexes, and is read as a variable"),
                             sections->index);
    }

    NtEntry entry = read_entry(self, sections->main, &unknown_entry);
    read_configured(self, sections->main, NULL, &entry);
    g_array_append_val(self->entries, entry);
    object->name = entry.name;
}

static void add_object(NtEdsReader *self, const Sections *sections)
{
    ObjectCode code = read_object_code(self, sections->main);
    NtObject object = {.index = sections->index, .kind = NT_OBJECT_VARIABLE};
    guint first_entry = self->entries->len;
    const NtEdsKey *compact_key = get(self, sections->main, "CompactSubObj");
    guint32 n_compact = 0;

    /* Definitions of types hold no values. Further up, these codes are only mistakes. */
    if (sections->index == 0 ||
        (sections->index < FIRST_COMMUNICATION_INDEX && code != CODE_DOMAIN && code < CODE_VAR))
        return;

    nt_eds_read_count(self->document, compact_key, &n_compact);
    if (n_compact > COMPACT_MAX)
        nt_eds_document_warn(self->document, compact_key->line,
                             _("CompactSubObj is %u, but an array has at most %u elements"),
                             n_compact, COMPACT_MAX);

    if (n_compact > 0 && sections->main != NULL) {
        object.kind = code == CODE_RECORD ? NT_OBJECT_RECORD : NT_OBJECT_ARRAY;
        add_compact_entries(self, sections, MIN(n_compact, COMPACT_MAX), &object);
    } else if (sections->main != NULL && sections->n_subs == 1 && code == CODE_VAR &&
               sections->subs[0].sub == 0 &&
               nt_eds_find_variable(self->document, sections->index) == sections->main) {
        nt_eds_document_warn(self->document, sections->subs[0].line,
                             _("[%04X] is a variable, so this section is ignored"),
                             sections->index);
        add_variable(self, sections, code, &object);
    } else if (sections->n_subs > 0) {
        object.kind = choose_kind(self, sections, code);
        add_written_entries(self, sections, &object);
    } else if (sections->main != NULL) {
        add_variable(self, sections, code, &object);
    }

    object.n_entries = self->entries->len - first_entry;
    if (object.n_entries > 0)
        g_array_append_val(self->objects, object);
}

/* Gathers the sections of the index at `*position`, and moves past them. */
static Sections take_sections(const GArray *all, guint *position)
{
    Sections sections = {.index = g_array_index(all, NtEdsSection, *position).index};

    for (; *position < all->len; (*position)++) {
        const NtEdsSection *section = &g_array_index(all, NtEdsSection, *position);
        if (section->index != sections.index)
            break;
        if (section->kind == NT_SECTION_OBJECT)
            sections.main = section;
        else if (section->kind == NT_SECTION_NAMES)
            sections.names = section;
        else if (section->kind == NT_SECTION_VALUES)
            sections.values = section;
        else if (section->kind == NT_SECTION_SUB && sections.n_subs++ == 0)
            sections.subs = section;
    }

    const NtEdsSection *first = sections.main != NULL ? sections.main : sections.subs;
    sections.line = first != NULL ? first->line : 0;
    return sections;
}

void nt_eds_reader_add_objects(NtEdsReader *self)
{
    const GArray *all = self->document->sections;
    guint previous_index = 0;

    for (guint position = 0; position < all->len;) {
        Sections sections = take_sections(all, &position);
        if (sections.main == NULL && sections.subs == NULL)
            continue;
        nt_eds_reader_add_pdos(self, previous_index, sections.index);
        previous_index = sections.index;
        add_object(self, &sections);
    }
    nt_eds_reader_add_pdos(self, previous_index, NT_EDS_PDO_LAST + 1);
}

guint nt_eds_reader_count_compact_entries(const NtEdsReader *self, guint64 *defaults_size)
{
    const GArray *all = self->document->sections;
    guint total = 0;

    *defaults_size = 0;
    for (guint i = 0; i < all->len; i++) {
        const NtEdsSection *section = &g_array_index(all, NtEdsSection, i);
        const NtEdsKey *key =
            section->kind == NT_SECTION_OBJECT ? get(self, section, "CompactSubObj") : NULL;
        guint32 count = 0;
        if (key == NULL || !nt_eds_parse_count(key->value, &count))
            continue;

        const NtEdsKey *value = get(self, section, "DefaultValue");
        count = MIN(count, COMPACT_MAX);
        total += count;
        if (value != NULL)
            *defaults_size +=
                (guint64)count *
                (value->value.length + nt_eds_find_exact_bytes(self->document, value).length);
    }
    return total;
}
