#include "app/trend/trend-export.h"
#include "gui/trend/signals.h"
#include "support/test.h"

#include <signal.h>
#include <sys/resource.h>

static NtTrendScene scene;

static NtSignal *plot(guint8 node_id, const char *label, const char *unit)
{
    if (scene.model == NULL)
        scene.model = nt_trend_model_new();
    g_autoptr(NtSignal) signal = make_signal(node_id, 1, label, unit);
    nt_trend_model_add_signal(scene.model, signal);
    return signal;
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    *(GAsyncResult **)slot = g_object_ref(result);
}

static gboolean export(NtTrendFormat format, const char *path, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GAsyncResult) result = NULL;
    gboolean thinned;
    nt_trend_model_get_extent(scene.model, &scene.extent);
    nt_trend_export_async(&scene, format, file, keep_result, &result);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);
    return nt_trend_export_finish(result, &thinned, error);
}

static char *export_contents(NtTrendFormat format)
{
    g_autoptr(GError) error = NULL;
    char *contents = NULL;
    export(format, nt_test_scratch_path("export"), &error);
    nt_assert_no_error(error);
    ck_assert(g_file_get_contents(nt_test_scratch_path("export"), &contents, NULL, NULL));
    return contents;
}

NT_TEST(csv_has_the_visible_samples_in_order_of_time)
{
    NtSignal *input = plot(127, "Input", "V");
    NtSignal *count = plot(2, "Count", NULL);
    feed(input, 100 * SECOND, 1);
    feed(input, 101 * SECOND, 2513);
    feed(count, 101 * SECOND + 250, -7);
    feed(input, 102 * SECOND, NAN);
    feed(count, 104 * SECOND, 8);
    scene.view = (NtTrendView){.paused = TRUE, .held = {101 * SECOND, 103 * SECOND}};

    g_autofree char *csv = export_contents(NT_TREND_FORMAT_CSV);
    ck_assert_str_eq(csv, "time,node,object,name,raw,value,unit\n"
                          "1.000000,127,7100:01,Input,2513,2.513,V\n"
                          "1.000250,2,7100:01,Count,-7,-7,\n"
                          "2.000000,127,7100:01,Input,,,V\n");
}

static const struct {
    const char *text;
    const char *field;
} text_rows[] = {
    {"=1+1", "'=1+1"},           {"\t @SUM(A1)", "'@SUM(A1)"},
    {"-5 V rail", "'-5 V rail"}, {"+\"a\",b", "\"'+\"\"a\"\",b\""},
    {"two\nlines", "two lines"},
};

NT_TEST_EACH(text_in_csv_never_becomes_a_formula, text_rows)
{
    feed(plot(1, text_rows[_i].text, text_rows[_i].text), 0, 0);
    const char *field = text_rows[_i].field;
    g_autofree char *csv = export_contents(NT_TREND_FORMAT_CSV);
    g_autofree char *row = g_strdup_printf(",%s,0,0.000,%s\n", field, field);
    nt_assert_contains(csv, row);
}

static const struct {
    NtTrendFormat format;
    const char *signature;
} picture_rows[] = {
    {NT_TREND_FORMAT_PNG, "\x89PNG\r\n"},
    /* Nothing but a curve is stroked here. */
    {NT_TREND_FORMAT_SVG, "stroke-linecap"},
    {NT_TREND_FORMAT_PDF, "%PDF-"},
};

NT_TEST_EACH(pictures_are_files_of_their_format, picture_rows)
{
    NtSignal *signal = plot(1, "Input <1>", "V");
    for (int i = 0; i < 5000; i++)
        feed(signal, i * MILLISECOND, 1000 * sin(i / 200.0));
    g_autofree char *contents = export_contents(picture_rows[_i].format);
    ck_assert_ptr_nonnull(strstr(contents, picture_rows[_i].signature));
}

NT_TEST(an_export_that_runs_out_of_room_leaves_the_old_file)
{
    NtSignal *input = plot(1, "Input", "V");
    for (int i = 0; i < 50000; i++)
        feed(input, i, i);
    const char *path = nt_test_write_file("old.csv", "old");
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, limit.rlim_max});
    g_autoptr(GError) error = NULL;
    gboolean replaced = export(NT_TREND_FORMAT_CSV, path, &error);
    gboolean created = export(NT_TREND_FORMAT_CSV, nt_test_scratch_path("new.csv"), NULL);
    setrlimit(RLIMIT_FSIZE, &limit);

    g_autofree char *contents = NULL;
    ck_assert(!replaced && error != NULL);
    ck_assert(g_file_get_contents(path, &contents, NULL, NULL));
    ck_assert_str_eq(contents, "old");
    ck_assert(!created && !g_file_test(nt_test_scratch_path("new.csv"), G_FILE_TEST_EXISTS));
}

NT_TEST(a_long_range_is_copied_in_steps_that_lose_and_repeat_nothing)
{
    const int count = 250000;
    NtSignal *signal = plot(1, "Count", NULL);

    /* Three samples share each time, so that a step ends among them. */
    for (int i = 0; i < count; i++)
        feed(signal, i / 3, i);

    g_autofree char *csv = export_contents(NT_TREND_FORMAT_CSV);
    int n_rows = 0;
    for (const char *at = csv; *at != '\0'; at++)
        n_rows += *at == '\n';
    ck_assert_int_eq(n_rows, 1 + count);
    nt_assert_contains(csv, ",200000,200000,\n0.066667,1,7100:01,Count,200001,200001,\n");
}
