/* The Logic page, on a simulated node and on a file. */
#include "gui/window-harness.h"

#include "app/logic/logic-text.h"
#include "core/tuning/examples.h"

static void hold_input(NtWindow *window, NtWaveform waveform, double volts)
{
    NtSubject *subject = nt_window_get_subject(window);
    NtStimulus stimulus = {.waveform = waveform, .level = volts / 5};

    nt_sim_device_set_input(nt_subject_get_sim_device(subject), 0, &stimulus);
}

static GtkWidget *find_condition(NtWindow *window, const char *function, const char *condition)
{
    return nt_gui_wait_name(nt_gui_wait_name(window, function), condition);
}

/* The example: table 1 up to 1.7 V, table 2 up to 3.3 V, else table 3. */
static NtWindow *open_sensor_curve(void)
{
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);
    NtSubject *subject = nt_window_get_subject(window);
    g_autoptr(NtDatasheet) example =
        nt_example_load(nt_library_get_default(), "sensor-curve", NULL);

    nt_sim_device_preload(nt_subject_get_sim_device(subject), nt_datasheet_get_dictionary(example));
    nt_gui_show_page(window, "Logic");
    nt_gui_wait_text(window, "Table 2 when Input 1 ≤ 3.300 V");
    return window;
}

NT_TEST(conditions_light_up_and_the_winner_is_marked_as_the_input_moves)
{
    NtWindow *window = open_sensor_curve();

    hold_input(window, NT_WAVEFORM_CONSTANT, 2.5);
    nt_gui_wait_text(find_condition(window, "function_A", "condition_1"), "now 2.500 V");
    nt_gui_wait_text(find_condition(window, "function_A", "condition_1"), "False");
    nt_gui_wait_text(find_condition(window, "function_B", "condition_1"), "True");
    nt_gui_wait_text(find_condition(window, "function_B", "condition_2"), "Unused");
    nt_gui_wait_name(nt_gui_wait_name(window, "function_B"), "winner");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x4010, 1)), 2);
    nt_gui_screenshot("logic");

    hold_input(window, NT_WAVEFORM_CONSTANT, 4);
    nt_gui_wait_name(nt_gui_wait_name(window, "function_C"), "winner");
    ck_assert_ptr_null(nt_gui_find_name(nt_gui_find_name(window, "function_B"), "winner"));

    hold_input(window, NT_WAVEFORM_OPEN_WIRE, 0);
    nt_gui_wait_text(find_condition(window, "function_A", "condition_1"), "Error");
    nt_gui_set_dark(TRUE);
    nt_gui_screenshot("logic-dark");
    nt_gui_close_window(window);
}

NT_TEST(a_constant_is_typed_in_volts_and_written_raw)
{
    NtWindow *window = open_sensor_curve();

    nt_gui_enter(nt_gui_wait_name(find_condition(window, "function_B", "condition_1"), "constant"),
                 "2,5");
    nt_gui_wait_text(window, "Table 2 when Input 1 ≤ 2.500 V");
    nt_gui_activate(window, "write", NULL);

    nt_gui_wait_until(nt_gui_peek(window, NT_ADDRESS(0x5010, 4)) == 2500);
    nt_gui_close_window(window);
}

NT_TEST(a_function_that_can_never_win_is_pointed_out)
{
    NtWindow *window = open_sensor_curve();
    GtkWidget *second = nt_gui_wait_name(window, "function_B");

    ck_assert_ptr_null(nt_gui_find_name(second, "advice"));
    nt_gui_enter(nt_gui_wait_name(second, "constant"), "1 V");

    nt_gui_wait_text(nt_gui_wait_name(second, "advice"), "never");
    nt_gui_screenshot("logic-advice");
    nt_gui_close_window(window);
}

NT_TEST(switching_on_a_new_block_empties_its_factory_conditions)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    NtConfig *config = nt_subject_get_config(nt_window_get_subject(window));

    nt_gui_show_page(window, "Logic");
    nt_gui_screenshot("logic-off");
    nt_gui_click_text(window, "Switch On");
    nt_gui_wait_text(window, "Table 1 always");
    nt_gui_wait_text(window, "has no source");
    ck_assert_int_eq(nt_value_get_int(nt_config_get(config, NT_ADDRESS(0x4133, 1))), 0);

    nt_gui_choose(nt_gui_wait_name(find_condition(window, "function_A", "condition_1"), "left"),
                  "Input 1");
    nt_gui_wait_text(window, "Table 1 when Input 1 > 2.500 V");
    nt_gui_screenshot("logic-new");

    nt_gui_activate(window, "undo", NULL);
    nt_gui_activate(window, "undo", NULL);
    ck_assert(!nt_config_is_modified(config));
    nt_gui_close_window(window);
}

/* From the manual's table of how each combination treats a condition that is not applicable. */
static const struct {
    NtCombination combination;
    const char *used;
    const char *sentence;
} sentences[] = {
    {NT_COMBINE_DEFAULT, "123", "Table 4 otherwise"},
    {NT_COMBINE_ALL, "", "Table 4 otherwise"},
    {NT_COMBINE_ALL, "13", "Table 4 when Received 1 < 2.5 and Received 3 < 2.5"},
    {NT_COMBINE_ANY, "", "Table 4 never"},
    {NT_COMBINE_ANY, "12", "Table 4 when Received 1 < 2.5 or Received 2 < 2.5"},
    {NT_COMBINE_AND_OR, "123",
     "Table 4 when (Received 1 < 2.5 and Received 2 < 2.5) or Received 3 < 2.5"},
    {NT_COMBINE_AND_OR, "13", "Table 4 when Received 3 < 2.5"},
    {NT_COMBINE_OR_AND, "23", "Table 4 when Received 2 < 2.5 and Received 3 < 2.5"},
    {NT_COMBINE_OR_AND, "12", "Table 4 never"},
};

NT_TEST_EACH(a_sentence_says_what_the_device_evaluates, sentences)
{
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), "ax031701", NULL);
    g_autoptr(NtLayout) layout = nt_layout_new(datasheet, NULL);
    NtLogicFunction function = {.table = 4, .combination = sentences[_i].combination};

    /* Constant 3 is 25 at delivery, and a received value has one decimal. */
    for (const char *used = sentences[_i].used; *used != '\0'; used++)
        function.conditions[*used - '1'] = (NtLogicCondition){
            {NT_SOURCE_RECEIVED, *used - '0'}, {NT_SOURCE_CONSTANT, 3}, NT_OPERATOR_LESS};

    g_autofree char *sentence =
        nt_function_describe(layout, nt_datasheet_get_values(datasheet), &function, 1);
    ck_assert_str_eq(sentence, sentences[_i].sentence);
}
