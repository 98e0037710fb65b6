namespace BossActors.Supervisor;

/// <summary>The sources of the card-to-tape, tape-to-print and tape-to-punch symbionts.</summary>
internal static class StandardSymbionts
{
    /// <summary>A recording of model 1 does not hold its symbionts, so they are kept. Later recordings do.</summary>
    public static IEnumerable<(string Name, byte[] Source)> Of(int model)
    {
        var folder = model == Model.First ? "model-1/" : "present/";
        var assembly = typeof(StandardSymbionts).Assembly;
        var names = assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(folder, StringComparison.Ordinal));
        foreach (var name in names.Order(StringComparer.Ordinal))
        {
            using var source = new MemoryStream();
            using var resource = assembly.GetManifestResourceStream(name);
            resource?.CopyTo(source);
            yield return (name[folder.Length..], source.ToArray());
        }
    }
}
