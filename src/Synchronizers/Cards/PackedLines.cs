using System.Runtime.CompilerServices;

namespace BossActors.Synchronizers;

/// <summary>
/// Lines in the machine's characters, in no more memory than their file took. Cards and tape blocks can be much larger,
/// so they are made from these when they are read.
/// </summary>
internal sealed class PackedLines
{
    private const int LinesPerPage = 256;
    private const int LongestLine = 128;
    private const byte EndOfLine = 0;

    /// <summary>A byte above this stands for so many blanks, since a tab may have stood for eight.</summary>
    private const int Blanks = 127;

    /// <summary>Chunks are kept once they are made, if they take no more than so many times what their lines do.</summary>
    private const double MostGrowthKept = 1.25;

    private readonly List<byte[]> pages = [];
    private readonly List<byte> openPage = [];

    public int Count { get; private set; }

    /// <summary>The length of the longest line.</summary>
    public int Longest { get; private set; }

    /// <param name="line">At most 128 characters, all of the machine's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> line)
    {
        Span<byte> packed = stackalloc byte[LongestLine + 1];
        var length = 0;
        for (var i = 0; i < line.Length; i++)
        {
            if (line[i] != ' ')
                packed[length++] = (byte)line[i];
            else if (i > 0 && line[i - 1] == ' ')
                packed[length - 1]++;
            else
                packed[length++] = Blanks + 1;
        }

        packed[length++] = EndOfLine;
        openPage.AddRange(packed[..length]);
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
        var size = pages.Sum(page => (long)page.Length) + openPage.Count;
        var sizeOfChunks = (double)lengthOf(linesPerChunk) * Count / linesPerChunk;
        var keeps = sizeOfChunks <= MostGrowthKept * size;
        for (var start = 0; start < Count; start += linesPerChunk)
        {
            var first = start;
            var count = Math.Min(linesPerChunk, Count - first);
            Func<ReadOnlyMemory<byte>> makeChunk = () => make(Range(first, count));
            chunks.Add(new(lengthOf(count), keeps ? Once(makeChunk) : makeChunk));
        }

        return new(chunks.DrainToImmutable());
    }

    private static Func<ReadOnlyMemory<byte>> Once(Func<ReadOnlyMemory<byte>> make)
    {
        var made = new Lazy<byte[]>(() => make().ToArray());
        return () => made.Value;
    }

    private List<string> Range(int first, int count)
    {
        var lines = new List<string>(count);
        Span<char> line = stackalloc char[LongestLine];
        var length = 0;
        var toSkip = first % LinesPerPage;
        for (var page = first / LinesPerPage; lines.Count < count; page++)
        {
            foreach (var code in page < pages.Count ? pages[page] : [.. openPage])
            {
                if (toSkip > 0)
                    toSkip -= code == EndOfLine ? 1 : 0;
                else if (code > Blanks)
                {
                    line.Slice(length, code - Blanks).Fill(' ');
                    length += code - Blanks;
                }
                else if (code != EndOfLine)
                    line[length++] = (char)code;
                else
                {
                    lines.Add(new(line[..length]));
                    length = 0;
                    if (lines.Count == count)
                        break;
                }
            }
        }

        return lines;
    }
}
