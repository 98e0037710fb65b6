using System.Text;

namespace BossActors.Synchronizers;

/// <summary>
/// Lines in the machine's characters, in no more memory than their file took. Cards and tape blocks are much larger,
/// so they are made from these when they are read.
/// </summary>
internal sealed class PackedLines
{
    private const int LinesPerPage = 256;
    private const byte EndOfLine = 0;

    /// <summary>A byte above this stands for so many blanks, since a tab may have stood for eight.</summary>
    private const int Blanks = 127;

    private readonly List<byte[]> pages = [];
    private readonly List<byte> openPage = [];

    public int Count { get; private set; }

    /// <summary>The length of the longest line.</summary>
    public int Longest { get; private set; }

    /// <param name="line">At most 128 characters, all of the machine's.</param>
    public void Add(ReadOnlySpan<char> line)
    {
        for (var i = 0; i < line.Length; i++)
        {
            if (line[i] != ' ')
                openPage.Add((byte)line[i]);
            else if (i > 0 && line[i - 1] == ' ')
                openPage[^1]++;
            else
                openPage.Add(Blanks + 1);
        }

        openPage.Add(EndOfLine);
        Longest = Math.Max(Longest, line.Length);
        if (++Count % LinesPerPage != 0)
            return;
        pages.Add([.. openPage]);
        openPage.Clear();
    }

    /// <summary>A medium whose chunks are made when they are read, each from so many lines.</summary>
    /// <param name="lengthOf">The bytes that a number of lines will take.</param>
    public Medium ToChunks(int linesPerChunk, Func<int, int> lengthOf, Func<List<string>, ReadOnlyMemory<byte>> make)
    {
        var chunks = ImmutableArray.CreateBuilder<Chunk>();
        for (var start = 0; start < Count; start += linesPerChunk)
        {
            var first = start;
            var count = Math.Min(linesPerChunk, Count - first);
            chunks.Add(new(lengthOf(count), () => make(Range(first, count))));
        }

        return new(chunks.DrainToImmutable());
    }

    private List<string> Range(int first, int count)
    {
        var lines = new List<string>(count);
        var line = new StringBuilder();
        var toSkip = first % LinesPerPage;
        for (var page = first / LinesPerPage; lines.Count < count; page++)
        {
            foreach (var code in page < pages.Count ? pages[page] : [.. openPage])
            {
                if (toSkip > 0)
                    toSkip -= code == EndOfLine ? 1 : 0;
                else if (code > Blanks)
                    line.Append(' ', code - Blanks);
                else if (code != EndOfLine)
                    line.Append((char)code);
                else
                {
                    lines.Add(line.ToString());
                    line.Clear();
                    if (lines.Count == count)
                        break;
                }
            }
        }

        return lines;
    }
}
