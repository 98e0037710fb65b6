namespace BossActors.Host.Engine;

/// <summary>The words of core that a function moves.</summary>
internal static class Buffers
{
    /// <param name="wordsRead">The length of the block, for a tape read.</param>
    public static IEnumerable<Address> Of(DeviceId device, FunctionSpecification function, Core core, int wordsRead)
    {
        var areas = device.IsTape ? TapeAreas(function, core, wordsRead) : PaperAreas(device, function);
        var step = device.IsTape && function.Backward ? -1 : 1;
        return areas
            .SelectMany(area => Enumerable.Range(0, area.Count).Select(i => area.First + (i * step)))
            .Take(device.IsTape && function.Reads ? wordsRead : FunctionSpecification.LongestBlock)
            .Where(address => core.Holds(address, 1));
    }

    private static Area[] PaperAreas(DeviceId device, FunctionSpecification function)
    {
        var words = device == DeviceId.Printer ? FunctionSpecification.PrintLine : function.CardWords;
        return function.Acts ? [new(function.Address, words)] : [];
    }

    private static IEnumerable<Area> TapeAreas(FunctionSpecification function, Core core, int wordsRead)
    {
        if (function.Tape is TapeFunction.BlockRead or TapeFunction.BlockReadBackward)
            return [new(function.Address, wordsRead)];
        if (!function.Reads && !function.Writes)
            return [];
        var mostScatWords = function.Tape == TapeFunction.BlockWrite ? 1 : FunctionSpecification.LongestBlock;
        return Enumerable
            .Range(function.Address, mostScatWords)
            .TakeWhile(at => !core[at].IsMinus)
            .Select(at => new ScatWord(core[at]))
            .Select(scat => new Area(scat.Address, scat.Count));
    }

    private readonly record struct Area(Address First, int Count);
}
