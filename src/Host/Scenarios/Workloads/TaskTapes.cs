namespace BossActors.Host.Scenarios;

/// <summary>The file entries that a workload takes for its scratch tapes, from the highest down.</summary>
/// <param name="Reads">One for each length of block that is read.</param>
/// <param name="Writes">Two that are written by turns, or none.</param>
internal sealed record TaskTapes(ImmutableSortedDictionary<int, int> Reads, ImmutableArray<int> Writes)
{
    public IEnumerable<int> Entries => Reads.Values.Concat(Writes);

    /// <param name="others">The scenario's own programs.</param>
    public static TaskTapes For(Workload workload, Scenario scenario, IEnumerable<ProgramFile> others)
    {
        var steps = workload.Tasks.SelectMany(task => task.Steps).ToList();
        var lengths = steps.OfType<TaskStep.Read>().Select(read => read.Words).Distinct().Order().ToList();
        var writes = steps.Exists(step => step is TaskStep.Write) ? 2 : 0;
        var named = others.SelectMany(program => program.Preamble.Assignments).Select(card => card.File).ToHashSet();
        var given = scenario.Settings["tapes"].Object.Fields.Keys.Select(unit => Octal.ParseDecimal(unit)).ToHashSet();
        var free = Enumerable
            .Range(1, FileTable.Entries - 1)
            .Reverse()
            .Where(entry => !named.Contains(entry) && !given.Contains(scenario.Boss.CanonicalUnits[entry]))
            .ToList();
        if (lengths.Count + writes > free.Count)
        {
            throw WorkloadProgram.Error(
                scenario,
                $"the tasks need {lengths.Count + writes} tape drives, one for each length that they read and two if they "
                    + $"write, but only {free.Count} are free; let more of them read the same number of words"
            );
        }

        return new(
            lengths.Zip(free, KeyValuePair.Create).ToImmutableSortedDictionary(),
            [.. free.Skip(lengths.Count).Take(writes)]
        );
    }
}
