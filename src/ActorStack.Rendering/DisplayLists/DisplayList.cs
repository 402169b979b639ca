using System.Globalization;
using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>Items from the bottom up, singly linked, so that adding an item or a whole list at either end takes constant time.</summary>
internal sealed class DisplayList
{
    public DisplayList(params ReadOnlySpan<DisplayItem> items)
    {
        foreach (var item in items)
        {
            AppendToTop(item);
        }
    }

    public DisplayItem? Bottom { get; private set; }

    public DisplayItem? Top { get; private set; }

    public bool IsEmpty => Bottom is null;

    public IEnumerable<DisplayItem> Items
    {
        get
        {
            for (var item = Bottom; item is not null; item = item.Above)
            {
                yield return item;
            }
        }
    }

    /// <summary>The union of the items' bounds.</summary>
    public SKRect Bounds => Items.Aggregate(SKRect.Empty, (bounds, item) => bounds.Join(item.Bounds));

    public void AppendToTop(DisplayItem item)
    {
        Claim(item);
        Link(item, item);
    }

    /// <summary>Moves all of another list's items to the top of this one.</summary>
    public void AppendToTop(DisplayList other)
    {
        if (other.Bottom is not null)
        {
            Link(other.Bottom, other.Top!);
            (other.Bottom, other.Top) = (null, null);
        }
    }

    public void AppendToBottom(DisplayItem item)
    {
        Claim(item);
        (item.Above, Bottom, Top) = (Bottom, item, Top ?? item);
    }

    /// <summary>Moves all of another list's items to the bottom of this one.</summary>
    public void AppendToBottom(DisplayList other)
    {
        if (other.Top is not null)
        {
            (other.Top.Above, Bottom, Top) = (Bottom, other.Bottom, Top ?? other.Top);
            (other.Bottom, other.Top) = (null, null);
        }
    }

    public DisplayItem? RemoveBottom()
    {
        var item = Bottom;
        if (item is not null)
        {
            (Bottom, Top) = (item.Above, item.Above is null ? null : Top);
            (item.Above, item.IsInList) = (null, false);
        }

        return item;
    }

    /// <summary>Empties the list, and gives its items from the bottom up.</summary>
    public List<DisplayItem> RemoveAll()
    {
        var items = new List<DisplayItem>();
        while (RemoveBottom() is { } item)
        {
            items.Add(item);
        }

        return items;
    }

    public void SortByZOrder() => Sort(item => (item.Source!.ZIndex, item.Source.Order));

    public void SortByContentOrder() => Sort(item => item.Source!.Order);

    /// <summary>A stable sort. A wrapper without a source is first replaced by a copy of itself around each of its items.</summary>
    public void Sort<TKey>(Func<DisplayItem, TKey> keyOf)
    {
        if (Bottom is not null)
        {
            foreach (var item in Explode(this).OrderBy(keyOf))
            {
                AppendToTop(item);
            }
        }
    }

    /// <summary>
    /// From the top down, merges neighbours, removes the items that cannot be seen and sets the visible rectangle of the others.
    /// The region is left as what shows from under the list.
    /// </summary>
    public void ComputeVisibility(VisibleRegion region)
    {
        var items = RemoveAll();
        for (var i = items.Count - 1; i >= 0; i--)
        {
            var item = items[i];
            while (i > 0 && item.TryMerge(items[i - 1]))
            {
                i--;
            }

            item.VisibleRect = region.BoundsWithin(item.Bounds);
            if (item.VisibleRect.HasArea() && item.ComputeVisibility(region))
            {
                AppendToBottom(item);
                if (item.IsOpaque)
                {
                    region.Subtract(item.Bounds);
                }
            }
        }
    }

    /// <summary>Paints what falls within the canvas's clip. Visibility must have been computed.</summary>
    public void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        var clip = canvas.TotalMatrix is { Persp0: 0, Persp1: 0 } ? canvas.LocalClipBounds : Geometry.Everything;
        for (var item = Bottom; item is not null && !cancellation.IsCancellationRequested; item = item.Above)
        {
            if (item.VisibleRect.IntersectsWith(clip))
            {
                item.Paint(canvas, cancellation);
            }
        }
    }

    /// <summary>The box of the topmost item that claims the point.</summary>
    public ItemSource? HitTest(SKPoint point) =>
        Items.Where(item => item.Bounds.Contains(point)).Reverse().Select(item => item.HitTest(point))
            .FirstOrDefault(hit => hit is not null);

    /// <summary>Writes a line for each item from the bottom up, with wrapped items indented.</summary>
    public void Dump(TextWriter writer, int depth = 0)
    {
        foreach (var item in Items)
        {
            var (box, element) = (item.Bounds, item.Source?.Element?.LocalName is { } name ? $" <{name}>" : "");
            var place = string.Create(CultureInfo.InvariantCulture, $"{box.Left:0.##},{box.Top:0.##} {box.Width:0.##}x{box.Height:0.##}");
            writer.WriteLine($"{new string(' ', 2 * depth)}{item.Describe()}{element} {place}{(item.IsOpaque ? " opaque" : "")}");
            (item as WrapListItem)?.List.Dump(writer, depth + 1);
        }
    }

    private static void Claim(DisplayItem item) =>
        item.IsInList = item.IsInList ? throw new InvalidOperationException("The item is in a list already.") : true;

    private static List<DisplayItem> Explode(DisplayList list) =>
    [
        .. list.RemoveAll().SelectMany(item => item is WrapListItem { Source: null } wrapper
            ? Explode(wrapper.List).Select(wrapper.WrapWithClone)
            : (IEnumerable<DisplayItem>)[item]),
    ];

    private void Link(DisplayItem bottom, DisplayItem top)
    {
        Top?.Above = bottom;
        (Bottom, Top) = (Bottom ?? bottom, top);
    }
}
