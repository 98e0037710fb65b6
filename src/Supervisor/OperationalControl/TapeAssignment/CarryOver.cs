namespace BossActors.Supervisor;

/// <summary>
/// What came of giving the files that one job saved to the next, by its ASSIGN cards (manual III.I.5.c and III.I.6.b).
/// </summary>
/// <param name="Dismounts">For the protected files that nothing took over.</param>
/// <param name="Assigned">A bit for each entry that has received a file.</param>
internal sealed record CarryOver(Step[] Warnings, Step[] Dismounts, int Assigned)
{
    /// <param name="heldUnits">A bit for each unit that is lent to a symbiont.</param>
    public static CarryOver Do(FileTable files, ImmutableArray<AssignmentCard> cards, SucoState suco, int heldUnits)
    {
        List<Step> warnings = [],
            dismounts = [];
        var assigned = 0;

        // The cards name entries as the last job left them, so follow where each has got to.
        var nowAt = FileTable.Numbers.ToArray();
        foreach (var card in cards.Where(card => card.Operation == AssignmentOperation.Assign))
        {
            var from = nowAt[card.Numbers[0]];
            var to = card.Numbers[1];
            var heading = $"{card.Alias} ASSIGN {card.Numbers[0]:00} {to:00}".TrimStart();
            if (files[from] is not { Saved: true, Channel: User.Principal })
            {
                warnings.Add(new Step.TypeOut($"{heading} NOT SAVED"));
            }
            else if (
                suco.IsSystemFile(to)
                || InterRunAssignment.Has(assigned, to)
                || files[to].Channel > User.Principal
            )
            {
                warnings.AddRange(InterRunAssignment.Conflict(to));
            }
            else
            {
                if (files.AliasOf(from).Name != card.Alias)
                    warnings.AddRange(Steps.Delay($"{heading} DISAGREE"));
                files.Exchange(from, to);
                nowAt[Array.IndexOf(nowAt, to)] = from;
                nowAt[card.Numbers[0]] = to;
                files[to] = files[to] with { Saved = false };
                files.SetAlias(to, files.AliasOf(to) with { Name = card.Alias });
                assigned |= 1 << to;
            }
        }

        // A file that a running symbiont has saved is not yet anyone's to take.
        var savedAgain = cards
            .Where(card => card.Operation == AssignmentOperation.Save)
            .Select(card => card.Numbers[0])
            .ToHashSet();
        var stillSaved = FileTable.Numbers.Where(file => files[file] is { Saved: true, Channel: User.Principal });
        foreach (var file in stillSaved.Where(file => !savedAgain.Contains(file)))
        {
            warnings.AddRange(Steps.Delay($"{Array.IndexOf(nowAt, file):00} SAVED NOT ASSIGNED"));
            if (files[file].Protected && !InterRunAssignment.Has(heldUnits, files[file].Unit))
                dismounts.AddRange(files.Dismount(file));
            files[file] = files[file].Released;
        }

        return new([.. warnings], [.. dismounts], assigned);
    }
}
