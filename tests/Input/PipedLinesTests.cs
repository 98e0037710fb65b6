using System.Text;

namespace BossActors.Tests;

public sealed class PipedLinesTests
{
    [Theory]
    [InlineData("utf-8", ""), InlineData("utf-8", "\uFEFF"), InlineData("utf-16", ""), InlineData("utf-16", "\uFEFF")]
    [InlineData("utf-16BE", ""), InlineData("utf-16BE", "\uFEFF")]
    public void Piped_lines_read_alike_in_every_encoding(string encoding, string mark)
    {
        var text = $"{mark}clear\r\n\nload\u00A0día.txt\rquit";
        using var input = new MemoryStream(Encoding.GetEncoding(encoding).GetBytes(text));

        Assert.Equal(["clear", "", "load día.txt", "quit"], PipedLines.Read(input));
    }
}
