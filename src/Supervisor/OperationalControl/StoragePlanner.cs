namespace BossActors.Supervisor;

/// <summary>Works out where the programs go in core (manual III.H.2.b). It changes nothing.</summary>
internal static class StoragePlanner
{
    /// <summary>
    /// Packs the relocatable symbionts downwards, in the order of loading, from below the lowest absolute one.
    /// </summary>
    /// <param name="programs">
    /// All that are to be in core: any principal program, and the symbionts in the order of loading.
    /// </param>
    /// <param name="floor">The first word above the executive.</param>
    /// <returns>The first address of each program, and how many cells too few there are for them to fit.</returns>
    public static (Address[] Firsts, int Shortage) Plan(IReadOnlyList<Resident> programs, Address floor, int coreSize)
    {
        var fixedOnes = programs
            .Where(program => program is { Alignment: 0, Size: > 0 })
            .OrderBy(program => program.First)
            .ToList();
        var shortage = 0;
        var end = floor;
        foreach (var program in fixedOnes)
        {
            shortage += Math.Max(0, Math.Min(end, program.End) - program.First);
            end = Math.Max(end, program.End);
        }

        shortage += Math.Max(0, end - coreSize);
        var top = fixedOnes
            .Where(program => program.Channel != User.Principal)
            .Select(program => program.First)
            .Append(coreSize)
            .Min();
        var firsts = new Address[programs.Count];
        var packed = false;
        for (var i = 0; i < programs.Count; i++)
        {
            var program = programs[i];
            if (program.Alignment > 0)
            {
                top -= program.Size;
                top -= (((top - program.First) % program.Alignment) + program.Alignment) % program.Alignment;
                packed = true;
            }

            firsts[i] = program.Alignment > 0 ? top : program.First;
        }

        var principalEnd = fixedOnes
            .Where(program => program.Channel == User.Principal)
            .Select(program => program.End)
            .Append(floor)
            .Max();
        return (firsts, packed ? Math.Max(shortage, principalEnd - top) : shortage);
    }
}
