using System.Text;

namespace BossActors.Synchronizers;

/// <summary>The printer's synchronizer, which turns 32 words into a line of 128 characters [P].</summary>
internal sealed class PrinterSynchronizer : Synchronizer
{
    public override Operate Order(StartFunction start)
    {
        Span<char> room = stackalloc char[FunctionSpecification.PrintLine * CharacterSet.PerWord];
        var text = CharacterSet.Decode(start.Words.AsSpan(), room).TrimEnd(' ');
        var line = start.Spares.ForDevice(text.Length);
        Encoding.ASCII.GetBytes(text, line.Span);
        return Operate.For(start, line);
    }
}
