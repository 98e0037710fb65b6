using System.Text;

namespace BossActors.Synchronizers;

/// <summary>The printer's synchronizer, which turns 32 words into a line of 128 characters [P].</summary>
internal sealed class PrinterSynchronizer : Synchronizer
{
    public override Operate Order(StartFunction start) =>
        new(
            start.Ticket,
            new(start.Function),
            Encoding.ASCII.GetBytes(CharacterSet.Decode(start.Words.AsSpan()).TrimEnd(' '))
        );
}
