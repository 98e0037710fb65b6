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
        Assert.Equal(
            new Step.PassRerunPoints(1, new(message, isShortage)),
            new StoredStep
            {
                Kind = StepKind.PassRerunPoints,
                A = 1,
                Text = message,
            }.ToStep()
        );
}
