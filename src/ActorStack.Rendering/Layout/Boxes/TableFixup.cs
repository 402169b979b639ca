using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>Supplies the table boxes that the document leaves out: https://www.w3.org/TR/CSS22/tables.html#anonymous-boxes.</summary>
internal static class TableFixup
{
    /// <summary>Wraps table parts that are outside a table.</summary>
    public static List<Box> WrapStrayParts(List<Box> children, ComputedStyle parent, BoxAssembler assembler)
    {
        if (!children.Exists(IsPart))
        {
            return children;
        }

        var result = new List<Box>();
        for (var i = 0; i < children.Count;)
        {
            var (end, limit) = (i, IsPart(children[i]) ? children.Count : i);
            for (var next = i; next < limit && (IsPart(children[next]) || children[next].IsWhiteSpace); next++)
            {
                end = IsPart(children[next]) ? next + 1 : end;
            }

            var display = parent.Display == Display.Inline ? Display.InlineTable : Display.Table;
            result.Add(end == i ? children[i] : assembler.Anonymous(parent, display, children[i..end]));
            i = Math.Max(end, i + 1);
        }

        return result;
    }

    /// <summary>Gives a table, group or row only the children that it may have.</summary>
    public static List<Box> ProperChildren(List<Box> children, ComputedStyle parent, BoxAssembler assembler)
    {
        return parent.Display switch
        {
            Display.TableColumn => [],
            Display.TableColumnGroup => children.FindAll(child => DisplayOf(child) == Display.TableColumn),
            Display.TableRow => Wrap(child => DisplayOf(child) != Display.TableCell, Display.TableCell),
            Display.Table or Display.InlineTable =>
                Wrap(child => !IsPart(child) || DisplayOf(child) is Display.TableRow or Display.TableCell, Display.TableRowGroup),
            _ => Wrap(child => DisplayOf(child) != Display.TableRow, Display.TableRow),
        };

        List<Box> Wrap(Predicate<Box> isMisplaced, Display wrapper) => BoxAssembler.ReplaceRuns(children, isMisplaced, run =>
            run.TrueForAll(child => child.IsWhiteSpace) ? [] : [assembler.Anonymous(parent, wrapper, run)]);
    }

    private static Display DisplayOf(Box box) => box.Kind == BoxKind.Text ? Display.Inline : box.Style.Display;

    private static bool IsPart(Box box) => DisplayOf(box) is >= Display.TableRowGroup and <= Display.TableCaption;
}
