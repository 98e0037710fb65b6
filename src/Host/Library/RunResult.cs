using System.Text;
using BossActors.Host.Engine;

namespace BossActors.Host;

/// <summary>How a run ended, and what it put out.</summary>
public sealed class RunResult
{
    private readonly Summary summary;
    private readonly Dictionary<string, Medium> files;

    internal RunResult(Summary summary, TimeSpan simulatedTime, IReadOnlyList<(string Name, Medium Content)> files)
    {
        this.summary = summary;
        SimulatedTime = simulatedTime;
        this.files = files.ToDictionary();
        Files = [.. files.Select(file => file.Name)];
        Measures = Host.Study.Measures.Of(summary);
    }

    /// <summary>Why the operator's script did not get to its end, or null if it did.</summary>
    public string? Failure => summary.Message;

    /// <summary>The hash of every event and of the final state. It is the one that <c>boss run</c> gives.</summary>
    public string Digest => summary.Digest;

    /// <summary>How long the run took on the simulated machine.</summary>
    public TimeSpan SimulatedTime { get; }

    /// <summary>What had to be changed in the input to get it on cards.</summary>
    public IReadOnlyList<string> Warnings => summary.Warnings;

    /// <summary>The figures of the run, by the names of the columns of <c>sweep.csv</c>.</summary>
    public IReadOnlyDictionary<string, double> Measures { get; }

    /// <summary>
    /// The names of the files that <c>boss run</c> would have written, such as <c>printer.txt</c> and
    /// <c>report.html</c>.
    /// </summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>The content of one of <see cref="Files"/>.</summary>
    /// <exception cref="FileNotFoundException">The run has no such file.</exception>
    public byte[] ReadBytes(string file) =>
        files.GetValueOrDefault(file)?.ToArray()
        ?? throw new FileNotFoundException($"The run's files are {string.Join(", ", Files)}.", file);

    /// <summary>The content of one of <see cref="Files"/>, as text.</summary>
    /// <exception cref="FileNotFoundException">The run has no such file.</exception>
    public string ReadText(string file) => Encoding.UTF8.GetString(ReadBytes(file));
}
