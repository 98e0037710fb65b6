using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>Reads what tasks do, and numbers their locks as it meets them.</summary>
internal sealed partial class StepReader(Dispatchers dispatchers)
{
    private static readonly string[] Verbs = ["compute", "read", "write", "print", "punch", "lock", "unlock"];

    public List<string> Locks { get; } = [];

    /// <param name="does">Steps between commas or on lines of their own, or a list of them.</param>
    public ImmutableArray<TaskStep> Read(Setting does)
    {
        List<TaskStep> steps = [];
        List<int> held = [];
        foreach (var item in does.Items)
        {
            foreach (
                var text in Separator().Split(item.Text).Select(part => part.Trim()).Where(part => part.Length > 0)
            )
            {
                steps.Add(ReadStep(text, item));
                Follow(steps[^1], held, item);
            }
        }

        if (held.Count > 0)
            throw does.Error($"'lock {Locks[held[0]]}' has no 'unlock {Locks[held[0]]}' after it");
        return steps.Count > 0 ? [.. steps] : throw does.Error("a task needs a step, such as \"compute 10ms\"");
    }

    private static int Words(string verb, string text, Setting setting) =>
        Octal.ParseDecimal(text) is { } words and >= 1 and <= FunctionSpecification.LongestBlock
            ? words
            : throw setting.Error(
                $"'{verb} {text}' takes a number of words from 1 to {FunctionSpecification.LongestBlock}, as in '{verb} 200'"
            );

    private TaskStep ReadStep(string text, Setting setting)
    {
        var parts = text.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
        var verb = parts[0].ToLowerInvariant();
        var rest = parts.ElementAtOrDefault(1) ?? "";
        return verb switch
        {
            "compute" => new TaskStep.Compute(TimeLawReader.Read(rest, setting)),
            "read" => new TaskStep.Read(Words(verb, rest, setting)),
            "write" => new TaskStep.Write(Words(verb, rest, setting)),
            "print" or "punch" when rest.Length > 0 => throw setting.Error(
                $"'{text}': {verb} takes nothing after it; put a comma between steps"
            ),
            "print" => Needing(Dispatchers.Printer, new TaskStep.Print()),
            "punch" => Needing(Dispatchers.Punch, new TaskStep.Punch()),
            "lock" => new TaskStep.Lock(LockNumber(verb, rest, setting)),
            "unlock" => new TaskStep.Unlock(LockNumber(verb, rest, setting)),
            _ => throw setting.Error(
                $"'{parts[0]}' is not a step, which are {string.Join(", ", Verbs)}{Suggestion.For(verb, Verbs)}"
            ),
        };

        TaskStep Needing(Dispatchers needed, TaskStep step) =>
            dispatchers.HasFlag(needed)
                ? step
                : throw setting.Error($"'{verb}' needs {needed.ToString().ToLowerInvariant()} among the dispatchers");
    }

    private int LockNumber(string verb, string name, Setting setting)
    {
        if (!WorkloadReader.IsName(name))
            throw setting.Error($"'{verb} {name}' takes the name of one lock, as in '{verb} bus'");
        var known = Locks.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (known >= 0)
            return known;
        Locks.Add(name);
        return Locks.Count - 1;
    }

    private void Follow(TaskStep step, List<int> held, Setting setting)
    {
        if (step is TaskStep.Unlock(var freed) && !held.Remove(freed))
            throw setting.Error($"'unlock {Locks[freed]}' has no 'lock {Locks[freed]}' before it");
        if (step is not TaskStep.Lock(var taken))
            return;
        if (held.Contains(taken))
            throw setting.Error($"'lock {Locks[taken]}' would wait for ever, since the task holds that lock already");
        held.Add(taken);
    }

    /// <summary>A comma that is not within parentheses, a semicolon, or the end of a line.</summary>
    [GeneratedRegex(@",(?![^(),]*\))|[;\n]")]
    private static partial Regex Separator();
}
