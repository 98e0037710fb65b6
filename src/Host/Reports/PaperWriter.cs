using BossActors.Host.Common;
using BossActors.Host.Engine;

namespace BossActors.Host.Reports;

/// <summary>
/// Keeps the files of what a run types, prints and punches up to date. It takes them from the run while that is paused,
/// and writes them on another thread while it goes on.
/// </summary>
internal sealed class PaperWriter
{
    private readonly OutputFolder folder;
    private readonly Dictionary<string, Stream> files = [];
    private Task writing = Task.CompletedTask;

    /// <summary>Starts each file with what the run has put out already, if it goes on from a checkpoint.</summary>
    public PaperWriter(OutputFolder folder, Simulation simulation)
    {
        this.folder = folder;
        Write(PapersOf(simulation));
    }

    /// <summary>Begins to write what has been put out so far. If the last writing failed, this throws.</summary>
    public async Task Follow(Simulation simulation)
    {
        await writing;
        var papers = PapersOf(simulation);
        writing = Task.Run(() => Write(papers));
    }

    /// <summary>Returns when all that has been put out so far is written.</summary>
    public async Task CatchUp(Simulation simulation)
    {
        await writing;
        Write(PapersOf(simulation));
    }

    private static List<PaperSoFar> PapersOf(Simulation simulation)
    {
        var columnBinary = simulation.Scenario.Devices.Punch.ColumnBinary;
        List<PaperSoFar> papers = [];
        foreach (var paper in Papers.All)
            papers.Add(
                new(Papers.FileName(paper, columnBinary), simulation.Paper(paper), Papers.IsAlwaysWritten(paper))
            );
        return papers;
    }

    /// <summary>A run that goes back to a checkpoint puts out the same again, so only the ends can differ.</summary>
    private static void Update(Stream file, Medium content)
    {
        var written = file.Position;
        var start = 0L;
        foreach (var chunk in content.Chunks)
        {
            if (start + chunk.Length > written)
                file.Write(chunk.Bytes.Span[(int)Math.Max(0, written - start)..]);
            start += chunk.Length;
        }

        if (start < written)
            file.SetLength(start);
        file.Flush();
    }

    private void Write(List<PaperSoFar> papers)
    {
        foreach (var (name, content, isAlwaysWritten) in papers)
        {
            if (!files.ContainsKey(name) && (isAlwaysWritten || !content.Chunks.IsEmpty))
                files[name] = folder.Open(name);
            if (files.TryGetValue(name, out var file))
                Update(file, content);
        }
    }

    private sealed record PaperSoFar(string Name, Medium Content, bool IsAlwaysWritten);
}
