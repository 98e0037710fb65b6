using System.Text;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>
/// Writes what was done at the console as an operator's script that gives the same run, with the files that it names in
/// a folder beside it.
/// </summary>
internal static class SavedScript
{
    public const string UsualName = "by-hand.txt";

    /// <summary>
    /// The script of a run as far as it has come. What the machine typed goes in as comments, for whoever reads it.
    /// </summary>
    public static List<(string Name, Medium Content)> Files(string name, Simulation simulation)
    {
        List<(string Name, Medium Content)> files = [];
        var scenario = simulation.Scenario;
        var events = simulation.Operator.DoneByHand.ToList();
        var end = Math.Min(simulation.Now + 1, events.Find(at => at.Order is Order.End)?.Time ?? Duration.Never);
        var folder = $"{Path.GetFileNameWithoutExtension(name)}-files";
        var done = events.Where(at => at.Order is not Order.End && at.Time <= end);
        var inputs = scenario.Source.Files.All;
        var remarks = simulation
            .Chronicle.Diary.Where(entry => entry.HasTyped)
            .Select(entry => (entry.Time, Text: $"#   {entry.Typed}"));
        var acts = done.Select(at =>
            (at.Time, Text: $"at {Duration.Instant(at.Time)} {TextOf(at.Order, at.Event?.Files ?? inputs)}")
        );
        var scripted = scenario.Script.Where(order =>
            order is not (Order.End or Order.At { Order: Order.End } or Order.At { Event: not null })
        );
        string[] lines =
        [
            $"# Done by hand with the scenario {scenario.Name}. To do it again: boss run SCENARIO --set operator.file={name} --out DIR",
            .. scripted.Select(order => TextOf(order, inputs)),
            .. acts.Concat(remarks).OrderBy(line => line.Time).Select(line => line.Text),
            $"at {Duration.Instant(end)} {OutsideEvent.EndLine}",
        ];
        return [(name, Medium.Of(Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n'))), .. files];

        // Each file has a folder of its own, since its name can matter and two can have the same.
        string TextOf(Order order, IReadOnlyDictionary<string, byte[]> inputs)
        {
            if (order.File is not { } file)
                return order.Line.Text;
            var path = $"{folder}/{files.Count + 1}/{file.Key[(file.Key.LastIndexOfAny([':', '/']) + 1)..]}";
            files.Add((path, Medium.Of(inputs[file.Key])));
            var at = order.Line.Text.LastIndexOf(file.AsWritten, StringComparison.Ordinal);
            return order.Line.Text.Remove(at, file.AsWritten.Length).Insert(at, path);
        }
    }
}
