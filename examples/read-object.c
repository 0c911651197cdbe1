/* Reads an UNSIGNED32 from a node. This prints the vendor ID of a simulated device:
 *
 *   cc read-object.c -o read-object $(pkg-config --cflags --libs nodetune)
 *   ./read-object sim: 127 1018 1
 */
#include <nodetune/nodetune.h>
#include <stdlib.h>

static gboolean print_object(char **words, GError **error)
{
    guint64 node, index, sub;
    gint64 value;

    if (!g_ascii_string_to_unsigned(words[1], 10, 1, 127, &node, error) ||
        !g_ascii_string_to_unsigned(words[2], 16, 0, G_MAXUINT16, &index, error) ||
        !g_ascii_string_to_unsigned(words[3], 16, 0, G_MAXUINT8, &sub, error))
        return FALSE;

    g_autoptr(NodetuneBus) bus = nodetune_bus_open(words[0], error);
    if (bus == NULL ||
        !nodetune_read_integer(bus, node, index, sub, NODETUNE_UNSIGNED32, &value, error))
        return FALSE;
    g_print("%" G_GINT64_FORMAT "\n", value);
    return TRUE;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;

    if (argc != 5) {
        g_printerr("Usage: read-object BUS NODE INDEX SUB\n");
        return 2;
    }
    if (!print_object(argv + 1, &error)) {
        g_printerr("read-object: %s\n", error->message);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
