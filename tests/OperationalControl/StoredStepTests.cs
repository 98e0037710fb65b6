namespace BossActors.Tests;

public sealed class StoredStepTests
{
    [Fact]
    public void Every_kind_of_step_is_stored_and_read_back()
    {
        var steps = Enum.GetValues<StepKind>()
            .Select(kind =>
                new StoredStep
                {
                    Kind = kind,
                    A = 2,
                    B = 3,
                    C = 4,
                    Text = "X",
                }.ToStep()
            )
            .ToList();

        Assert.Equal(typeof(Step).GetNestedTypes().Length, steps.DistinctBy(step => step.GetType()).Count());
        Assert.Equal(Enum.GetValues<StepKind>(), steps.Select(step => StoredStep.From(step).Kind));
        Assert.Equal(steps, steps.Select(step => StoredStep.From(step).ToStep()));
    }

    [Theory]
    [InlineData("SORT NEEDS 12 MORE CELLS", true)]
    [InlineData("SORT REFUSED OVERLAPS EXEC", false)]
    public void A_refusal_that_model_1_stored_is_known_for_a_shortage(string message, bool isShortage) =>
        Assert.Equal(isShortage, ReadBack(message).IsShortage);

    [Fact]
    public void Every_kind_of_refusal_is_read_back_from_its_message_whatever_the_program_is_called()
    {
        var kinds = typeof(RefusalKind).GetFields().Select(field => field.GetValue(null)).OfType<RefusalKind>();
        List<Refusal> refusals =
        [
            .. kinds.Select(kind => kind.Of("SORT", 12, "PUNCH")),
            RefusalKind.TapeFailed.Of("GONE NOT LOADED"),
            RefusalKind.TapeFailed.Of("EH NOT DUMPED"),
        ];

        Assert.True(refusals.Count > RefusalKind.All.Length);
        Assert.Equal(refusals, refusals.Select(refusal => ReadBack(refusal.Message)));
    }

    private static Refusal ReadBack(string message) =>
        ((Step.PassRerunPoints)new StoredStep { Kind = StepKind.PassRerunPoints, Text = message }.ToStep()).Refusal;
}
